package portability

func Offset(n int64) int {
	return int(n) // want `^where int has 32 bits, int\(n\) .*\(portability\)$`
}

func Small(n int32) int { return int(n) }
