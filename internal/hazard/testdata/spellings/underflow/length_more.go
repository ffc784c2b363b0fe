package underflow

import "iter"

func Listing(names iter.Seq[string]) []byte {
	var out []byte
	for name := range names {
		out = append(out, name...)
		out = append(out, ',')
	}
	return out[:len(out)-1] // finds underflow
}
