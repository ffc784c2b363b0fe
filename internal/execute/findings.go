package execute

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Confirmation is a finding with the failure that shows it.
type Confirmation struct {
	finding.Finding
	Failure Failure
}

// Confirm turns failures into findings, one for each operation, from its first failure that counts.
// The source is evidence.Test or evidence.Fuzz.
func (p *Plan) Confirm(failures []Failure, source evidence.Kind) []Confirmation {
	var confirmed []Confirmation
	seen := map[string]bool{}
	for i, failure := range failures {
		isMeant := p.isRecovered(failure) || p.isPromised(failure) || p.makesMask(failure) || p.mixes(failure)
		if isMeant || p.isUndone(failures, i) || p.isConsequence(failure, confirmed) {
			continue
		}
		if f, ok := p.finding(failure, source); ok && !seen[f.Fingerprint] {
			seen[f.Fingerprint] = true
			confirmed = append(confirmed, Confirmation{f, failure})
		}
	}
	return confirmed
}

// Findings is Confirm without the failures, in the order of a report.
func (p *Plan) Findings(failures []Failure, source evidence.Kind) []finding.Finding {
	var findings []finding.Finding
	for _, c := range p.Confirm(failures, source) {
		findings = append(findings, c.Finding)
	}
	slices.SortFunc(findings, finding.Compare)
	return findings
}

func (p *Plan) finding(failure Failure, source evidence.Kind) (finding.Finding, bool) {
	op := p.Operations[failure.ID]
	f, ok := op.Confirm(op.fault(failure.Event))
	if call := p.blamedCall(op, failure); call != nil {
		// The analysis blames the caller for this, and the two must be one finding.
		inner := f
		f = *call
		f.Message = f.Text + " fails: " + inner.Message
		f.Trace = []finding.Step{{Position: inner.Position, Message: inner.Message}}
	}
	if !ok {
		return f, false
	}
	f.Level, f.Confidence, f.Evidence = verdict.Confirmed, verdict.High, string(source)
	f.Input = printable(failure.Input)
	if source == evidence.Test {
		f.Input = printable(cmp.Or(testOn(failure.Path), failure.Input, "init"))
	}
	if f.Input != "" {
		f.Message += ", in " + abridged(f.Input)
	}
	f.Trace = append(f.Trace, callPath(failure.Path)...)
	return f, true
}

// blamedCall gives the static finding of a call on the path, if the operation has none of its own.
func (p *Plan) blamedCall(op *Operation, failure Failure) *finding.Finding {
	if op.Static != nil && op.Static.Level >= verdict.Likely {
		return nil
	}
	rule, _ := op.classify(failure.Event)
	for _, frame := range failure.Path[min(1, len(failure.Path)):] {
		for _, pkg := range p.packagesOf(frame) {
			for _, c := range pkg.candidates {
				f := c.Static
				isAtFrame := f != nil && f.File == frame.File && f.Line <= frame.Line && frame.Line <= f.EndLine
				if c.Site.Kind != site.Call || !isAtFrame {
					continue
				}
				if f.Rule == string(rule) || failure.Fault.Panics() && f.Rule != string(site.LossyCast) {
					return f
				}
			}
		}
	}
	return nil
}

// testOn names the outermost function of a test file on a call path, if go test is what calls it.
func testOn(path []Frame) string {
	for _, frame := range slices.Backward(path) {
		name, _, _ := strings.Cut(frame.localName(), ".")
		if strings.HasSuffix(frame.File, "_test.go") && isTestName(name) {
			return name
		}
	}
	return ""
}

func isTestName(name string) bool {
	starts := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	return name != "TestMain" && slices.ContainsFunc([]string{"Test", "Fuzz", "Benchmark", "Example"}, starts)
}

// localName is the name of the function without its package.
func (f Frame) localName() string {
	_, name, _ := strings.Cut(f.Function[strings.LastIndexByte(f.Function, '/')+1:], ".")
	return name
}

// maxCalls limits the steps of a trace. The ends of a path say the most.
const maxCalls = 12

// callPath gives the calls that led to an operation, outermost first, without those of the test framework.
func callPath(path []Frame) []finding.Step {
	var steps []finding.Step
	for i := 1; i < len(path); i++ {
		caller, callee := path[i], path[i-1]
		if strings.HasPrefix(caller.Function, "testing.") || strings.HasPrefix(caller.Function, "runtime.") {
			break
		}
		steps = append(steps, finding.Step{
			Position: finding.Position{File: caller.File, Line: caller.Line},
			Message:  printable(caller.localName() + " calls " + callee.localName()),
		})
	}
	if steps = slices.Compact(steps); len(steps) > maxCalls {
		steps = slices.Delete(steps, maxCalls/2, len(steps)-maxCalls/2)
	}
	slices.Reverse(steps)
	return steps
}

// printable quotes recorded text unless it is harmless as it stands.
func printable(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return text
	}
	return strconv.Quote(text)
}

// maxInput is the number of characters of an input that a message may hold.
const maxInput = 100

func abridged(input string) string {
	if runes := []rune(input); len(runes) > maxInput {
		return string(runes[:maxInput]) + "…"
	}
	return input
}
