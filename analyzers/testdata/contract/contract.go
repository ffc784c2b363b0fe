package contract

//intlint:range 0..100
type Percent int

func Unchecked(n int) Percent {
	return Percent(n) // want `the declared range 0..100.*\(contract\)$`
}

func Clamped(n int) Percent { return Percent(min(max(n, 0), 100)) }
