package watch

import "github.com/intlint/intlint/internal/execute/check"

// failures counts the operations that went wrong, and the calls that began and have not returned.
// A race on it only affects whether a call is taken to have succeeded.
var failures int

// A Call is a call in progress.
type Call struct{ id, failures int }

// Enter starts a call. It comes before the arguments.
func Enter(id int) Call {
	failures++
	return Call{id, failures}
}

// Argument checks an integer argument against the range predicted for its slot.
func Argument[T check.Integer](id, slot int, x T) T {
	observeSlot(id, slot, check.ValueOf(x))
	return x
}

// Measured checks the length of an argument against the range predicted for its slot.
func Measured[S any](id, slot int, x S, length int) S {
	observeSlot(id, slot, check.ValueOf(length))
	return x
}

func observeSlot(id, slot int, v check.Value) {
	if !sites[id].predicted[slot].has(v) {
		report(id, Strayed, []check.Value{v})
	}
}

// Leave ends a call without results. The call succeeded if nothing went wrong within it.
func Leave(c Call) {
	if failures == c.failures {
		report(c.id, Succeeded, nil)
	}
	failures--
}

// LeaveWith ends a call with one result.
func LeaveWith[R any](c Call, result R) R {
	Leave(c)
	return result
}

// Results holds two results, which Go cannot pass beside another argument.
type Results[A, B any] struct {
	first  A
	second B
}

// Both gathers the results of a call.
func Both[A, B any](first A, second B) Results[A, B] { return Results[A, B]{first, second} }

// LeaveWithBoth ends a call with two results.
func LeaveWithBoth[A, B any](c Call, results Results[A, B]) (A, B) {
	Leave(c)
	return results.first, results.second
}

// Meets checks a value against a declared range, which is in the first slot.
// Every later proof may rest on that range, so a run that breaks it ends here.
func Meets[T check.Integer](id int, x T) T {
	v := check.ValueOf(x)
	if !sites[id].predicted[0].has(v) {
		report(id, Failed, []check.Value{v})
		abandon()
	}
	report(id, Succeeded, []check.Value{v})
	return x
}
