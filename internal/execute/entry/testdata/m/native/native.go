package native

// static int twice(int n) { return 2 * n; }
import "C"

// effect: it can call C: Twice calls C.twice
func Twice(n int8) int { return int(C.twice(C.int(n))) }

// reaches: At
func At(b []byte, i int8) byte { return b[C.int(i)] }
