package divzero

func Mean(total int, samples []int) int {
	return total / len(samples) // want `divides by zero.*\(divzero\)$`
}

func Guarded(total int, samples []int) int { return total / max(len(samples), 1) }
