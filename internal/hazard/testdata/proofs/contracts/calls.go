package contracts

//intlint:range n 1..
func before[M int | string](n uint, _ M) uint { return n - 1 }

func EveryInstance(m, n uint) {
	before(m, 0)  // want contract
	before(n, "") // want contract
}

//intlint:range 1..6
type Face uint

func swallow() { _ = recover() }

func Recovered(rolls []int) Face { // want contract
	defer swallow()
	for range rolls {
		panic("no roll")
	}
	return 1
}
