//go:build go1.21

package oldloop

var pair [2]string

// Later returns closures that share n, which is the last number when they run.
func Later(numbers []uint) (later []func() string) {
	for _, n := range numbers {
		if n < 2 {
			later = append(later, func() string { return pair[n] })
		}
	}
	return later
}
