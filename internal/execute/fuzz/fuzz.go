// Package fuzz writes harnesses for a plan's packages, and runs them on Go's fuzzer.
//
//	Targets     chooses the entry points, and weighs them
//	Start       generates a test file for each package, and builds it with package harness
//	Search      shares the time among the packages, and runs the fuzzer on each
//	Confirm     shrinks what failed, and replays it in a new process
//	WriteTest   turns a finding into a plain test
package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/rogpeppe/go-internal/cache"
	"golang.org/x/sync/errgroup"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/entry"
	"github.com/intlint/intlint/internal/execute/harness"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/finding"
)

// A Run is the harnesses of some targets, built.
type Run struct {
	Errors []finding.Error // the packages whose harnesses do not build

	plan      *execute.Plan
	sessions  []*execute.Session
	campaigns []*campaign // the heaviest first

	mutex    sync.Mutex
	deadline time.Time
}

// Start builds the harnesses. The run must be closed, even after an error.
func Start(ctx context.Context, plan *execute.Plan, targets []*Target) (*Run, error) {
	r := &Run{plan: plan}
	generated, own := overlay.Files{}, overlay.Files{}
	var openings []entry.Opening
	for _, t := range targets {
		if len(t.generated()) > 0 {
			t.addHarness(plan, generated)
			openings = append(openings, t.openings...)
		}
		t.wrapOwn(plan, own)
	}
	blanked, err := entry.Blank(openings, plan.Overlay)
	if err != nil {
		return r, err
	}
	maps.Copy(generated, blanked)
	// The generated harnesses replace the tests in which the project's own are, so each kind has an overlay.
	for _, isOwn := range []bool{false, true} {
		files := generated
		if isOwn {
			files = own
		}
		if len(files) == 0 {
			continue
		}
		session, err := plan.StartWithHarness(files)
		if err != nil {
			return r, err
		}
		r.sessions = append(r.sessions, session)
		for _, t := range targets {
			if err := r.addCampaigns(ctx, session, t, isOwn); ctx.Err() != nil {
				return r, ctx.Err()
			} else if err != nil {
				r.Errors = append(r.Errors, finding.Error{Package: t.Package.Path, Message: err.Error()})
			}
		}
	}
	slices.SortStableFunc(r.campaigns, func(a, b *campaign) int { return cmp.Compare(b.weight, a.weight) })
	return r, nil
}

func (r *Run) addCampaigns(ctx context.Context, session *execute.Session, t *Target, isOwn bool) error {
	weights := map[string]int{}
	for _, e := range t.Entries {
		if e.LeftOut == "" && e.IsOwn && isOwn {
			weights[e.Name] = e.weight
		} else if e.LeftOut == "" && !e.IsOwn && !isOwn {
			weights[generatedFunction] += e.weight
		}
	}
	if len(weights) == 0 {
		return nil
	}
	built, err := build(ctx, r.plan, session, t.Package)
	for _, function := range slices.Sorted(maps.Keys(weights)) {
		var b *binary
		if err == nil {
			b, err = built.inNewFolder()
		}
		if err != nil {
			return err
		}
		r.campaigns = append(r.campaigns, &campaign{
			binary: b, target: t, function: function, weight: weights[function], strikes: map[string]int{}, troubles: map[string]string{},
		})
	}
	return nil
}

// Close removes all that the run has built.
func (r *Run) Close() error {
	var errs []error
	for _, s := range r.sessions {
		errs = append(errs, s.Close())
	}
	return errors.Join(errs...)
}

// Search fuzzes for so long. It goes on from the corpus in cacheDir, unless that is empty.
func (r *Run) Search(ctx context.Context, budget time.Duration, cacheDir string) error {
	if len(r.campaigns) == 0 {
		return nil
	}
	store := openCache(cacheDir)
	r.mutex.Lock()
	r.deadline = time.Now().Add(budget)
	r.mutex.Unlock()

	cores := runtime.GOMAXPROCS(0)
	lanes := min(cores, len(r.campaigns))
	waiting := &queue{campaigns: r.campaigns, deadline: r.deadline, ends: make([]time.Time, lanes)}
	var group errgroup.Group
	for lane := range lanes {
		group.Go(func() error {
			for c, share := waiting.next(lane); c != nil && ctx.Err() == nil; c, share = waiting.next(lane) {
				if store != nil {
					c.restore(store)
				}
				if err := c.search(ctx, share, cores/lanes); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func openCache(dir string) *cache.Cache {
	if dir == "" || os.MkdirAll(dir, 0o777) != nil {
		return nil
	}
	store, _ := cache.Open(dir) // The analysis has warned of a cache that does not work.
	return store
}

// Confirm gives one finding for each operation whose failure can be replayed, and saves the corpus.
func (r *Run) Confirm(ctx context.Context, cacheDir string) ([]Found, error) {
	var all []Found
	isConfirmed, seen := map[int]bool{}, map[string]bool{}
	store := openCache(cacheDir)
	// A generated harness goes first, as its finding comes with a test that reads well.
	campaigns := slices.Clone(r.campaigns)
	slices.SortStableFunc(campaigns, func(a, b *campaign) int {
		return cmp.Compare(slices.Index(r.sessions, a.session), slices.Index(r.sessions, b.session))
	})
	for _, c := range campaigns {
		found, err := c.confirm(ctx, r.plan, isConfirmed)
		for _, f := range found {
			if !seen[f.Fingerprint] {
				seen[f.Fingerprint], all = true, append(all, f)
			}
		}
		if err != nil {
			return all, err
		}
		if store != nil && c.hasRun {
			_ = c.save(store) // The cache is disposable.
		}
	}
	slices.SortFunc(all, func(a, b Found) int { return finding.Compare(a.Finding, b.Finding) })
	return withoutEchoes(all), nil
}

// Progress is how far a run has come.
type Progress struct {
	Left    time.Duration
	Entered int // entry points that have been run
	Reached int // operations
	Failed  int // operations whose checks have failed, which a replay has yet to confirm
}

// Progress may be called during Search, but not during Confirm.
func (r *Run) Progress() Progress {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	reached, failed := map[int]bool{}, map[int]bool{}
	for _, s := range r.sessions {
		_ = s.Read() // Confirm reports it.
		maps.Copy(reached, s.Reached)
	}
	p := Progress{Left: max(time.Until(r.deadline), 0), Reached: len(reached)}
	for _, c := range r.campaigns {
		entered := map[string]bool{}
		for _, note := range harness.ReadNotes(c.log()) {
			if note.Kind == harness.Failed {
				failed[note.ID] = true
			} else if note.Kind == harness.Entered {
				entered[note.Text] = true
			}
		}
		for _, e := range c.target.Entries {
			if entered[e.Name] {
				p.Entered++
			}
		}
	}
	p.Failed = len(failed)
	return p
}

// Warnings names what had to be stopped, and says how much there was no time for.
func (r *Run) Warnings() []string {
	var warnings []string
	idle := 0
	for _, c := range r.campaigns {
		if warnings = append(warnings, c.warnings()...); !c.hasRun {
			idle++
		}
	}
	if idle > 0 {
		warnings = append(warnings, fmt.Sprintf("there was no time for %d of %d harnesses", idle, len(r.campaigns)))
	}
	return warnings
}
