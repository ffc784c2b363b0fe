package directive

func Unused(a, b int) bool {
	return a < b //intlint:ignore underflow it is signed // want `suppresses nothing \(directive\)$`
}

func Used(a, b uint) uint {
	return a - b //intlint:ignore underflow the caller checks
}

type Label string //intlint:range 0..9 // want `\(directive\)$`
