package proofs

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/review/edits"
)

// finding gives all of a lost proof's finding that needs no cause.
func (l *loss) finding() finding.Finding {
	fault := l.now.Fault
	return finding.Finding{
		Rule: fault.Rule, Level: verdict.Unproven, Evidence: string(evidence.LostProof), Confidence: verdict.High,
		Position: l.now.position(), EndLine: l.now.EndLine, EndColumn: l.now.EndColumn,
		Fingerprint: fault.Fingerprint, Shape: fault.Shape, Func: l.now.in.Name, Text: fault.Text,
		Help: fault.Help + "; if it is safe for a reason that the code does not show, say so with //intlint:ignore " + fault.Rule,
	}
}

// evidentIn gives the index of the finding that reports the operation on evidence, or -1.
func (l *loss) evidentIn(reported []finding.Finding) int {
	return slices.IndexFunc(reported, func(f finding.Finding) bool {
		return f.Fingerprint == l.now.Fault.Fingerprint && f.Level >= verdict.Likely
	})
}

// word makes a finding for each cause, and returns them with the reported ones.
func (c *Comparison) word(change *edits.Change, reported []finding.Finding) []finding.Finding {
	// What --strict lists of these operations would say less.
	reported = slices.DeleteFunc(reported, func(f finding.Finding) bool {
		return f.Level == verdict.Unproven && slices.ContainsFunc(c.losses, func(l *loss) bool { return l.now.Fault.Fingerprint == f.Fingerprint })
	})
	for _, group := range byCause(c.losses) {
		at := -1
		group = slices.DeleteFunc(group, func(l *loss) bool {
			i := l.evidentIn(reported)
			if at < 0 {
				at = i
			}
			return i >= 0
		})
		switch {
		case len(group) == 0:
		case at >= 0:
			reported[at].Trace = slices.Concat(reported[at].Trace, group[0].changeSteps(), alsoLost(group))
		default:
			reported = append(reported, group[0].explained(change, group[1:]))
		}
	}
	slices.SortFunc(reported, finding.Compare)
	return reported
}

// byCause groups losses. One that has several causes joins the group of any of them, and else starts that of its first.
func byCause(losses []*loss) [][]*loss {
	leader := map[*loss]*edits.Edit{}
	leads := map[*edits.Edit]bool{}
	for _, l := range losses {
		if len(l.causes) == 1 {
			leader[l] = cmp.Or(l.tangle, l.causes[0])
			leads[leader[l]] = true
		}
	}
	var groups [][]*loss
	index := map[*edits.Edit]int{}
	for _, l := range losses {
		if len(l.causes) > 1 {
			leader[l] = l.causes[max(0, slices.IndexFunc(l.causes, func(e *edits.Edit) bool { return leads[e] }))]
			leads[leader[l]] = true
		}
		i, exists := index[leader[l]]
		if !exists {
			i, index[leader[l]], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], l)
	}
	return groups
}

func alsoLost(losses []*loss) []finding.Step {
	var steps []finding.Step
	for _, l := range losses {
		steps = append(steps, finding.Step{Position: l.now.position(), Message: l.now.Fault.Text + " also lost its proof"})
	}
	return steps
}

// maxGrounds is how many a message names. The trace has them all.
const maxGrounds = 2

func (l *loss) explained(change *edits.Change, others []*loss) finding.Finding {
	f := l.finding()
	grounds := l.groundSteps(change)
	var words []string
	for _, g := range grounds[:min(len(grounds), maxGrounds)] {
		words = append(words, g.words)
	}
	f.Message = l.now.Fault.Message + ": it is no longer proven safe" + l.since() + "; the proof rested on " + strings.Join(words, " and ")
	switch len(others) {
	case 0:
	case 1:
		f.Message += "; 1 more operation is affected"
	default:
		f.Message += fmt.Sprintf("; %d more operations are affected", len(others))
	}
	for _, g := range grounds {
		f.Trace = append(f.Trace, finding.Step{Position: g.at, Message: "the proof rested on " + g.words + g.formerly})
	}
	f.Trace = slices.Concat(f.Trace, l.changeSteps(), alsoLost(others))
	return f
}

func (l *loss) since() string {
	if len(l.causes) == 0 || !l.sure {
		return ""
	}
	name := l.causes[0].Declaration()
	switch {
	case l.causes[0].Kind == edits.Build:
		return " after the change to " + filepath.Base(name.File)
	case filepath.Dir(name.File) != l.now.in.folder():
		return " after the change to " + name.Name + " in " + filepath.Base(filepath.Dir(name.File)) + "/" + filepath.Base(name.File)
	}
	return " after the change to " + name.Name
}

// A groundStep is a ground with its place in the changed tree.
type groundStep struct {
	at              finding.Position
	words, formerly string
	isTouched       bool // by a cause
}

// groundSteps lists what the proof rested on, and first what the causes touched. There is always something.
func (l *loss) groundSteps(change *edits.Change) []groundStep {
	var steps []groundStep
	for _, e := range l.causes {
		isNamed := slices.ContainsFunc(l.grounds, func(g finding.Ground) bool { return g.Symbol.Name == e.Before.Name })
		if e.Kind != edits.Build && e.Noun != "function" && !e.IsWhole() && e.After != l.now.in.name() && !isNamed {
			steps = append(steps, groundStep{at: e.Position, words: "the " + e.Noun + " " + e.Before.Name, isTouched: true})
		}
	}
	for _, g := range l.grounds {
		step := groundStep{at: l.now.position(), words: g.Words}
		old := l.placeOf(g)
		if g.Line > 0 {
			step.formerly = fmt.Sprintf(", at %s:%d before the change", filepath.Base(old.File), old.Line)
			if at, found := change.Follow(old, step.at.File, l.now.Line-l.was.Line+g.Line); found {
				step.at = at
			}
		}
		for _, e := range l.causes {
			isElsewhere := e.After != l.now.in.name()
			step.isTouched = step.isTouched || e.Old.Holds(old) || isElsewhere && g.Kind != finding.ByGuard
		}
		steps = append(steps, step)
	}
	if len(steps) == 0 {
		return []groundStep{{at: l.now.position(), words: "how its operands were computed"}}
	}
	touched := slices.DeleteFunc(slices.Clone(steps), func(s groundStep) bool { return !s.isTouched })
	return append(touched, slices.DeleteFunc(steps, func(s groundStep) bool { return s.isTouched })...)
}

func (l *loss) changeSteps() []finding.Step {
	var steps []finding.Step
	for _, e := range l.causes {
		step := finding.Step{Position: e.Position, Message: "the change " + describe(e)}
		if at, found := l.mentionIn(e.New); found && e.IsWhole() {
			step.Position = at
		}
		if step.File == "" {
			step.Position, step.Message = l.now.position(), step.Message+", with the file "+filepath.Base(e.Before.File)
		}
		if !l.sure {
			step.Message = "the likeliest cause: " + step.Message
		}
		steps = append(steps, step)
	}
	return steps
}

func describe(e *edits.Edit) string {
	name, old, current := e.Declaration().Name, "`"+e.Old.Quote()+"`", "`"+e.New.Quote()+"`"
	switch {
	case e.Kind == edits.Build:
		return "edited " + filepath.Base(e.After.File)
	case e.IsWhole() && e.Kind == edits.Added:
		return "added the " + e.Noun + " " + name
	case e.IsWhole():
		return "removed the " + e.Noun + " " + name
	case e.Kind == edits.Added:
		return "added " + current + " to " + name
	case e.Kind == edits.Removed:
		return "removed " + old + " from " + name
	case e.Kind == edits.Exported:
		return "exported " + e.Before.Name + " as " + name + ", so that its callers are no longer all known"
	case e.Kind == edits.Moved:
		return "moved " + current + " within " + name
	}
	return "replaced " + old + " with " + current + " in " + name
}
