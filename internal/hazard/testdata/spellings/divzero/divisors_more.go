package divzero

import "iter"

func Average(values iter.Seq[int]) int {
	sum, n := 0, 0
	for v := range values {
		sum += v
		n++
	}
	return sum / n // finds divzero
}
