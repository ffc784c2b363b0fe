package nolint

func Needed(have, spent uint64) uint64 {
	return have - spent //nolint:intlint // want `this comment suppresses a finding`
}

//nolint:intlint // want `this comment suppresses a finding`
func NeededAbove(have, spent uint64) uint64 {
	return have - spent
}

func Unused(have, spent uint64) uint64 {
	return max(have, spent) - spent //nolint:intlint
}

func OfAnotherForm(have, spent uint64) uint64 {
	return have - spent //intlint:ignore underflow golangci-lint would not silence a report here
}
