package bounds

func Sum(xs []int) (sum int) {
	for i := 0; i <= len(xs); i++ {
		sum += xs[i] // want `^xs\[i\] runs past the end.*\(bounds\)$`
	}
	return sum
}

func ByConvention(xs []int, i int) int { return xs[i] }
