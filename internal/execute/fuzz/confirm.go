package fuzz

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/harness"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Found is a finding with what reproduces it.
type Found struct {
	finding.Finding
	Package *execute.Package // whose tests can make the calls

	panics    bool
	operation *execute.Operation
	function  string       // the fuzz function that found it
	note      harness.Note // with the source of the calls
}

// shrinkBudget is ample for one input, which the harness gives up on sooner.
const shrinkBudget = time.Second

// confirm shrinks the smallest input for each check that failed, and replays it alone in a new process.
func (c *campaign) confirm(ctx context.Context, plan *execute.Plan, isConfirmed map[int]bool) ([]Found, error) {
	latest := map[int]harness.Note{} // A process logs only ever smaller inputs.
	notes := c.notes(harness.Failed)
	if len(c.strikes) > 0 {
		notes = append(c.notes(harness.Failing), notes...)
	}
	for _, note := range notes {
		if note.ID >= len(plan.Operations) || isConfirmed[note.ID] {
			continue
		}
		if op := plan.Operations[note.ID]; c.target.isEvident[op] || !reinterprets(op) {
			latest[note.ID] = note
		}
	}
	var found []Found
	for _, id := range slices.Sorted(maps.Keys(latest)) {
		if ctx.Err() != nil {
			break
		}
		note, err := c.shrink(ctx, plan.Operations[id], latest[id])
		if err != nil {
			return found, err
		}
		if note.Text == "" {
			continue
		}
		failures, died, err := c.replay(ctx, note)
		if err != nil {
			return found, err
		}
		if confirmed, ok := confirmation(plan, failures, id); ok && (died || latest[id].Kind == harness.Failed) {
			isConfirmed[id] = true
			panics := slices.ContainsFunc(failures, func(f execute.Failure) bool { return f.ID == id && f.Fault.Panics() })
			confirmed.Confidence = c.confidence(plan.Operations[id], note, panics)
			found = append(found, Found{confirmed.Finding, c.target.Package, panics, plan.Operations[confirmed.Failure.ID], c.function, note})
		}
	}
	return found, nil
}

// withoutEchoes keeps one of the wraps in a function that nothing predicted, and none beside one that was.
// They are mostly the same number, scaled again further down.
func withoutEchoes(all []Found) []Found {
	var kept []Found
	for i, f := range all {
		isCause := func(other Found) bool {
			return !other.panics && other.operation.Package == f.operation.Package && other.Func == f.Func
		}
		isPredictedCause := func(other Found) bool { return isCause(other) && other.operation.Static != nil }
		if f.panics || f.operation.Static != nil || !slices.ContainsFunc(all[:i], isCause) && !slices.ContainsFunc(all, isPredictedCause) {
			kept = append(kept, f)
		}
	}
	return kept
}

// confidence is high where the calls broke a promise to users: by a panic, or as the analysis is confident that they would.
func (c *campaign) confidence(op *execute.Operation, note harness.Note, panics bool) verdict.Confidence {
	isInternal := c.function == generatedFunction && slices.Contains(strings.Split(c.target.Package.Path, "/"), "internal")
	if note.IsPromised && !isInternal && (panics || op.Static != nil && op.Static.Confidence == verdict.High) {
		return verdict.High
	}
	return verdict.Medium
}

// shrink gives a note without a text if the input does not fail on its own.
func (c *campaign) shrink(ctx context.Context, op *execute.Operation, note harness.Note) (harness.Note, error) {
	if err := c.prepareWork(); err != nil {
		return note, err
	}
	if op.Site.Kind == site.Slice {
		note.Text = harness.ExactCapacity
	}
	before := len(c.notes(harness.Shrunk))
	// A smaller input may hang or crash. The harness has logged the best so far by then.
	_, _ = c.run(ctx, order{flags: c.only("TestShrink"), inputs: []harness.Note{note}, budget: shrinkBudget})
	if shrunk := c.notes(harness.Shrunk); len(shrunk) > before {
		return shrunk[len(shrunk)-1], nil
	}
	return harness.Note{}, nil
}

// only gives the flags for a mode of the generated harness. One of the project's functions tells its mode from its input.
func (c *campaign) only(test string) []string {
	if c.function != generatedFunction {
		test = c.function
	}
	return []string{"-test.run=^" + test + "$"}
}

func (c *campaign) replay(ctx context.Context, note harness.Note) (_ []execute.Failure, died bool, _ error) {
	if err := c.session.Read(); err != nil {
		return nil, false, err
	}
	c.session.Failures = nil
	note.Text = strings.ReplaceAll(strings.TrimSuffix(note.Text, harness.HasResults), "\n", "; ")
	output, _ := c.run(ctx, order{flags: c.only("TestReplay"), inputs: []harness.Note{note}})
	err := c.session.Read()
	return c.session.Failures, strings.Contains(output, "panic: "), err
}

// confirmation judges the failures of one replay, of which only that of one operation is known to be the package's fault.
func confirmation(plan *execute.Plan, failures []execute.Failure, id int) (execute.Confirmation, bool) {
	for i := range failures {
		failures[i].Path = belowHarness(plan, failures[i].Path)
	}
	all := plan.Confirm(failures, evidence.Fuzz)
	if i := slices.IndexFunc(all, func(c execute.Confirmation) bool { return c.Failure.ID == id }); i >= 0 {
		return all[i], true
	}
	// A panic that follows from a wrap is reported as the wrap.
	alone := slices.DeleteFunc(slices.Clone(failures), func(f execute.Failure) bool { return f.ID != id || !f.Fault.Panics() })
	if len(all) > 0 && len(plan.Confirm(alone, evidence.Fuzz)) > 0 {
		return all[len(all)-1], true
	}
	return execute.Confirmation{}, false
}

// belowHarness cuts a call path at the entry point.
func belowHarness(plan *execute.Plan, path []execute.Frame) []execute.Frame {
	if i := slices.IndexFunc(path, func(f execute.Frame) bool { return strings.HasPrefix(f.Function, plan.HarnessPath+".") }); i > 0 {
		path = path[:i]
	}
	for len(path) > 1 && strings.HasPrefix(path[len(path)-1].Function, "reflect.") {
		path = path[:len(path)-1]
	}
	return path
}
