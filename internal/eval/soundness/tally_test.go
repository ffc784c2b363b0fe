package soundness

import (
	"fmt"
	"regexp"

	"github.com/intlint/intlint/internal/eval/probe"
	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// refuted starts the message of every failure that an execution causes.
const refuted = "an execution refutes the analysis"

var crashStart = regexp.MustCompile(`(?m)^(panic: |fatal error: |# \S+( \[\S+\])?\n\S+\.go:\d+)(.*\n){0,30}`)

// crashIn picks a crash or a compiler's complaint out of a long output.
func crashIn(output []byte) []byte { return crashStart.Find(output) }

// A tally says how much an oracle checked.
type tally struct {
	probed  int
	safe    int // proofs that ran, other than those by type alone
	certain int // certain faults that ran
	ranges  int // operands that ran against a predicted range
	failed  int // sites that went wrong, which shows that the inputs can find a false proof
}

func (t *tally) add(probes []probe.Probe) {
	t.probed += len(probes)
	for _, p := range probes {
		if p.Saw(watch.Failed) {
			t.failed++
		} else if !p.Saw(watch.Succeeded) {
			continue
		}
		t.ranges += p.Predictions()
		switch {
		case p.Site.Verdict == verdict.Safe && !p.Site.Lossless:
			t.safe++
		case p.Site.Verdict == verdict.Certain:
			t.certain++
		}
	}
}

func (t tally) String() string {
	return fmt.Sprintf("%d sites probed; executed: %d proofs, %d certain faults, %d operand ranges; %d sites went wrong",
		t.probed, t.safe, t.certain, t.ranges, t.failed)
}
