package assembly

var pair [2]string

// Enter is in assembly, which calls at with any number.
func Enter(i uint) string

func First() string { return at(0) }

func at(i uint) string { return pair[i] }
