package idioms

func Parity(record []byte) (sum byte) {
	for _, b := range record {
		sum -= b
	}
	return
}
