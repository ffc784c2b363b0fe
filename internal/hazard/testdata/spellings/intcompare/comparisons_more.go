package intcompare

func Outcome(code uint8) string {
	switch int(code) {
	case -1: // finds intcompare
		return "lost"
	}
	return "done"
}

func Debt[T ~uint32 | ~uint64](balance T) bool {
	return balance < 0 // finds intcompare
}
