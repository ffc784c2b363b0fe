package soundness

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"go/format"
	"slices"
	"testing"

	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/eval/probe"
)

var (
	functions = flag.Int("functions", 600, "how many functions to generate")
	firstSeed = flag.Int("seed", 1, "the seed of the first generated unit")
	shown     = flag.Int("show", 1, "how many refuted units to print, smallest first")
)

// batchSize is the number of functions in one compilation.
const batchSize = 1000

// An offence is a generated unit in which an execution refuted the analysis.
type offence struct {
	unit    generate.Unit
	message string
}

func TestGeneratedPrograms(t *testing.T) {
	var total tally
	var offences []offence
	seed, done := *firstSeed, 0
	for done < *functions {
		var units []generate.Unit
		var groups []group
		for end := min(done+batchSize, *functions); done < end; seed++ {
			unit := generate.New(seed)
			units, groups = append(units, unit), append(groups, group{seed, unit.Entries})
			done += unit.Functions
		}
		probes := execute(t, generate.File("generated", units), groups)
		total.add(probes)
		offences = append(offences, findOffences(units, probes)...)
	}
	t.Logf("%d functions from seeds %d to %d: %v", done, *firstSeed, seed-1, total)

	slices.SortStableFunc(offences, func(a, b offence) int { return cmp.Compare(len(a.unit.Source), len(b.unit.Source)) })
	for _, o := range offences[:min(*shown, len(offences))] {
		source, err := format.Source([]byte(o.unit.Source))
		if err != nil {
			t.Fatal(err)
		}
		t.Errorf("%s in %d units; repeat this one with -seed=%d -functions=1\n%s\n%s", refuted, len(offences), o.unit.Seed, o.message, source)
	}
	if done >= batchSize/2 && (total.safe < done || total.ranges < done || total.failed < done) {
		t.Error("too few proofs, ranges or failures were executed for the run to mean anything")
	}
}

// findOffences gathers the refutations by unit. Both lists are in source order.
func findOffences(units []generate.Unit, probes []probe.Probe) []offence {
	var offences []offence
	end := len(generate.File("generated", nil))
	for _, unit := range units {
		end += len(unit.Source)
		var message bytes.Buffer
		for ; len(probes) > 0 && probes[0].Position.Offset < end; probes = probes[1:] {
			if contradiction := probes[0].Contradiction(); contradiction != "" {
				fmt.Fprintf(&message, "%s: %s\n", probes[0].Site.Func, contradiction)
			}
		}
		if message.Len() > 0 {
			offences = append(offences, offence{unit, message.String()})
		}
	}
	return offences
}
