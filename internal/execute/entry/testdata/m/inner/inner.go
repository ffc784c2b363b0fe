package inner

type Second struct{}

// reaches: Pick
func (Second) Pick(b []byte, i int) byte { return b[i] }
