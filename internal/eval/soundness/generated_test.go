package soundness

import (
	"context"
	"flag"
	"fmt"
	"iter"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/intlint/intlint/internal/eval/generate"
)

var (
	functions = flag.Int("functions", 2000, "how many functions to generate")
	firstSeed = flag.Int("seed", 1, "the seed of the first generated unit")
	workers   = flag.Int("workers", min(runtime.GOMAXPROCS(0), 4), "how many programs to check at once")
)

const (
	// batchSize is the number of functions in one program. Each program pays for compiling its instances of the probes.
	batchSize = 4000
	// fairSample is how many functions it takes to be sure of meeting every sort of claim.
	fairSample = 1000
)

func TestGeneratedPrograms(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(300))
	var (
		mu       sync.Mutex
		total    tally
		offences []offence
		running  errgroup.Group
	)
	running.SetLimit(max(*workers, 1))
	done, lastSeed := 0, 0
	for units := range batches(*firstSeed, *functions) {
		for _, unit := range units {
			done, lastSeed = done+unit.Functions, max(lastSeed, unit.Seed)
		}
		running.Go(func() error {
			counted, found := check(t.Context(), units)
			// A long run should not keep its offenders to itself until the end.
			for _, o := range found {
				t.Logf("seed %d: %s", o.unit.Seed, o.fault)
			}
			mu.Lock()
			defer mu.Unlock()
			total, offences = total.plus(counted), append(offences, found...)
			return nil
		})
	}
	if err := running.Wait(); err != nil {
		t.Fatal(err)
	}
	t.Logf("%d functions from seeds %d to %d: %v", done, *firstSeed, lastSeed, total)
	t.Logf("%d functions are set aside, because a reported breach of a contract has no probe", total.excused)
	reportOffences(t, offences)
	if done >= fairSample && (total.safe < done || total.ranges < done || total.failed < done/2 || total.calls == 0 || total.comparisons == 0) {
		t.Error("too few proofs, ranges, failures, calls or comparisons were executed for the run to mean anything")
	}
	if done >= fairSample && total.excused > done/20 {
		t.Error("too many functions are set aside")
	}
}

// batches divides the units into programs. Those that run code during initialisation
// are kept apart, since that may cost the rest of their package its proofs.
func batches(seed, functions int) iter.Seq[[]generate.Unit] {
	return func(yield func([]generate.Unit) bool) {
		var pending [2]struct {
			units     []generate.Unit
			functions int
		}
		for ; functions > 0; seed++ {
			unit := generate.New(seed)
			functions -= unit.Functions
			batch := &pending[0]
			if unit.Features.Initialises() {
				batch = &pending[1]
			}
			batch.units = append(batch.units, unit)
			if batch.functions += unit.Functions; batch.functions >= batchSize {
				if !yield(batch.units) {
					return
				}
				batch.units, batch.functions = nil, 0
			}
		}
		for _, batch := range pending {
			if len(batch.units) > 0 && !yield(batch.units) {
				return
			}
		}
	}
}

// check runs the units as one program. If that cannot be done, it narrows down the units at fault and checks the rest.
func check(ctx context.Context, units []generate.Unit) (tally, []offence) {
	var p subject
	for pkg := range generate.Packages {
		p.sources = append(p.sources, generate.File(pkg, units))
	}
	for _, unit := range units {
		p.groups = append(p.groups, group{unit.Seed, unit.Entries})
	}
	e, err := p.execute(ctx)
	switch {
	case err == nil:
		l, counted := layoutOf(units), tallyOf(e.Probes)
		for unit := range l.excused(e) {
			counted.excused += units[unit].Functions
		}
		return counted, l.offences(e)
	case len(units) == 1 || bisections.Add(1) > maxBisections:
		return tally{}, []offence{{units[0], notRun, []string{fmt.Sprintf("%d units from this one on: %v", len(units), err)}}}
	}
	first, firstOffences := check(ctx, units[:len(units)/2])
	second, secondOffences := check(ctx, units[len(units)/2:])
	return first.plus(second), append(firstOffences, secondOffences...)
}

// maxBisections keeps a fault that spoils every program from multiplying the length of the run.
const maxBisections = 40

var bisections atomic.Int32
