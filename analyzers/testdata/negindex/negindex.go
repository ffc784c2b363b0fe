package negindex

func find(xs []int, x int) int {
	for i := range xs {
		if xs[i] == x {
			return i
		}
	}
	return -1
}

func Before(xs []int, x int) []int {
	return xs[:find(xs, x)] // want `negative bound.*\(negindex\)$`
}

func Checked(xs []int, x int) []int {
	if i := find(xs, x); i >= 0 {
		return xs[:i]
	}
	return xs
}
