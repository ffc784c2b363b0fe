package soundness

import (
	"fmt"

	"github.com/intlint/intlint/internal/eval/probe"
	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// refuted starts the message of every failure that an execution causes.
const refuted = "an execution refutes the analysis"

// A tally says how much an oracle checked.
type tally struct {
	probed  int
	safe    int // proofs that ran, other than those by type alone
	certain int // certain faults that ran
	ranges  int // operands that ran against a predicted range
	failed  int // sites that went wrong, which shows that the inputs can find a false proof

	calls       int // calls with requirements that returned
	comparisons int // comparisons with a finding that ran
	excused     int // functions whose refutations do not count
}

func tallyOf(probes []probe.Probe) tally {
	t := tally{probed: len(probes)}
	for _, p := range probes {
		switch {
		case p.Saw(watch.WasTrue) || p.Saw(watch.WasFalse):
			t.comparisons++
		case p.Saw(watch.Failed):
			t.failed++
		case !p.Saw(watch.Succeeded):
			continue
		}
		t.ranges += p.Predictions()
		switch {
		case p.Site.Kind == site.Call:
			t.calls++
		case p.Site.Verdict == verdict.Safe && !p.Site.Lossless:
			t.safe++
		case p.Site.Verdict == verdict.Certain:
			t.certain++
		}
	}
	return t
}

func (t tally) plus(u tally) tally {
	return tally{
		t.probed + u.probed, t.safe + u.safe, t.certain + u.certain, t.ranges + u.ranges, t.failed + u.failed,
		t.calls + u.calls, t.comparisons + u.comparisons, t.excused + u.excused,
	}
}

func (t tally) String() string {
	return fmt.Sprintf("%d sites probed; executed: %d proofs, %d certain faults, %d calls, %d comparisons, %d operand ranges; %d sites went wrong",
		t.probed, t.safe, t.certain, t.calls, t.comparisons, t.ranges, t.failed)
}
