package language

import "io"

func checkNested(xs []int, i int) {
	defer func() { defer recover() }()
	_ = xs[i]
}

func AfterDeferredRecover(xs []int, i int) int {
	checkNested(xs, i)
	return xs[i] // not safe
}

func settle(retries int) {
	if retries == 0 {
		recover()
		return
	}
	abort(retries - 1)
}

func abort(retries int) {
	defer settle(retries)
	panic("abort")
}

func AfterRecoverInCycle(xs []int) int {
	if len(xs) == 0 {
		abort(0)
	}
	return xs[0] // not safe
}

// Forgiving stops a panic when its Write is deferred.
type Forgiving struct{}

func (Forgiving) Write([]byte) (int, error) {
	recover()
	return 0, nil
}

func checkAndFlush(w io.Writer, xs []int, i int) {
	defer w.Write(nil)
	_ = xs[i]
}

func AfterRecoverInModel(w io.Writer, xs []int, i int) int {
	checkAndFlush(w, xs, i)
	return xs[i] // not safe
}

//intlint:range slot 0..1
func slotOrFallback(n int) (slot int) {
	defer func() {
		if recover() != nil {
			slot = 2
		}
	}()
	panic(n)
}

func AfterRecoveredResult(pair *[2]int) int {
	return pair[slotOrFallback(0)] // not safe
}
