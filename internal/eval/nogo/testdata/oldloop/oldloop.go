//go:build go1.21

package oldloop

var pair [2]string

// Later returns closures that share i, which is 2 when they run.
func Later() (later []func() string) {
	for i := uint(0); i < 2; i++ {
		later = append(later, func() string { return pair[i] })
	}
	return later
}
