package confident

func Last(xs []int) int {
	return xs[len(xs)-1]
}

func Share(total int) int {
	parts := 0
	return total / parts // want `\(divzero\)$`
}
