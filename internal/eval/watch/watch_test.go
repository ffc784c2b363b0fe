package watch

import (
	"math"
	"testing"

	"github.com/intlint/intlint/internal/execute/check"
)

// resetSite makes site 0 the only one, with one predicted range for all slots.
func resetSite(form Form, lo, hi int64) {
	table := AppendForm(nil, form)
	for range Slots {
		table = AppendBound(AppendBound(table, lo < 0, uint64(lo)), hi < 0, uint64(hi))
	}
	sites = decode(string(table))
	Refuel(Unlimited)
}

func TestEvents(t *testing.T) {
	two, shift := Form{Operands: 2}, Form{Operands: 2, IsShift: true}
	for _, test := range []struct {
		name      string
		form      Form
		operation func()
		reported  uint8
		panics    any
	}{
		{"sum", two, func() { check.Add[int8](0, 100, 27) }, Succeeded, nil},
		{"wrap", two, func() { check.Add[int8](0, 100, 28) }, Failed, nil},
		{"index", two, func() { check.Index(0, 3, 3) }, Failed, operationFailed},
		{"dividend", two, func() { _ = Left(0, -1) / check.Divisor(0, 2) }, Succeeded | Strayed, nil},
		{"shift", shift, func() { _ = Left[uint8](0, 1) >> check.Count(0, 7) }, Succeeded, nil},
		{"long shift", shift, func() { _ = Left[uint8](0, 1) >> check.Count(0, 8) }, 0, nil},
		{"large make", Form{Operands: 1, Grows: true}, func() { check.Size(0, maxSize+1) }, 0, runAbandoned},
	} {
		resetSite(test.form, 0, math.MaxInt64)
		var cause any
		func() {
			defer func() { cause = recover() }()
			test.operation()
		}()
		if sites[0].reported != test.reported || cause != test.panics {
			t.Errorf("%s reports %b and panics with %v; want %b and %v", test.name, sites[0].reported, cause, test.reported, test.panics)
		}
	}
}

func TestOperandOutsideItsRangeIsReported(t *testing.T) {
	for x := -5; x <= 5; x++ {
		resetSite(Form{}, -2, 3)
		Order(0, 0, x)
		if strayed := sites[0].reported == Strayed; strayed != (x < -2 || x > 3) {
			t.Errorf("%d against -2..3: strayed is %v", x, strayed)
		}
	}
}
