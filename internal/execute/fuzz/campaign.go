package fuzz

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/intlint/intlint/internal/execute/harness"
)

// A campaign is the search for failures with one fuzz function.
type campaign struct {
	*binary
	target   *Target
	function string // generatedFunction, or one of the project's own
	weight   int

	seeds    []harness.Note
	strikes  map[string]int    // by the label of the call that hung or crashed
	troubles map[string]string // what it did
	hangs    int               // that have been accounted for
	hasRun   bool
}

const generatedFunction = "FuzzTarget"

// search runs until the time is over. A hang or a crash ends only the process.
func (c *campaign) search(ctx context.Context, share time.Duration, workers int) error {
	c.hasRun = true
	deadline := time.Now().Add(share)
	if c.function == generatedFunction {
		if err := c.sift(ctx, share, time.Now().Add(share/2)); err != nil {
			return err
		}
		// Each seed gets a tenth of a second, and what the fuzzer finds must wait for them all.
		c.seeds = append(c.seeds, mostGainful(c.notes(harness.Kept), 4+int(time.Until(deadline).Seconds()*float64(workers)*4))...)
	}
	for ctx.Err() == nil && time.Until(deadline) > leastRun && c.strikes[unknownCall] < maxStrikes {
		if err := c.prepareWork(); err != nil {
			return err
		}
		left := time.Until(deadline)
		output, err := c.run(ctx, order{inputs: c.seeds, banned: c.costly(share), budget: left, flags: []string{
			"-test.run=^$", "-test.fuzz=^" + c.function + "$", "-test.fuzztime=" + left.String(), "-test.parallel=" + strconv.Itoa(workers),
			"-test.fuzzcachedir=" + c.corpus(), "-test.fuzzminimizetime=0x",
		}})
		if err == nil || ctx.Err() != nil {
			break
		}
		if c.noteHang() == "" && time.Until(deadline) > 0 {
			c.noteCrash(output)
		}
	}
	return nil
}

const leastRun = 100 * time.Millisecond

// sift goes on where a hang or a crash has ended it. The time that those take is not the seeds' loss.
func (c *campaign) sift(ctx context.Context, share time.Duration, deadline time.Time) error {
	latest := deadline.Add(share / 2)
	for ctx.Err() == nil && time.Now().Before(deadline) {
		if err := c.emptyWork(); err != nil {
			return err
		}
		output, err := c.run(ctx, order{flags: []string{"-test.run=^TestSift$"}, banned: c.costly(share), budget: time.Until(deadline)})
		if err == nil || ctx.Err() != nil || c.noteHang() == "" && c.noteCrash(output) == unknownCall && c.strikes[unknownCall] >= maxStrikes/2 {
			break
		}
		deadline = deadline.Add(min(strikeCost, latest.Sub(deadline)))
	}
	return nil
}

// mostGainful keeps the inputs that were first to come near the most checks.
func mostGainful(kept []harness.Note, n int) []harness.Note {
	slices.SortStableFunc(kept, func(a, b harness.Note) int { return cmp.Compare(b.ID, a.ID) })
	return kept[:min(n, len(kept))]
}

const (
	unknownCall = ""
	maxStrikes  = 8 // that nothing can be blamed for
	strikeCost  = 1500 * time.Millisecond
)

// costly lists the calls that are not worth their troubles. An interpreter is, although many a script never ends,
// until it has wasted a quarter of the time, or all calls together half.
func (c *campaign) costly(share time.Duration) []string {
	var wasted time.Duration
	for _, strikes := range c.strikes {
		wasted += time.Duration(strikes) * strikeCost
	}
	var labels []string
	for _, call := range c.target.calls() {
		strikes := c.strikes[call.label()]
		if strikes > 0 && (!takesText(call.object) || time.Duration(strikes)*strikeCost > share/4 || wasted > share/2) {
			labels = append(labels, call.label())
		}
	}
	return labels
}

func (c *campaign) strike(label, trouble string) string {
	c.strikes[label]++
	c.troubles[label] = cmp.Or(c.troubles[label], trouble)
	return label
}

// noteHang returns the label of the call that ended the last run by not returning, if one did.
func (c *campaign) noteHang() string {
	stuck := c.notes(harness.Stuck)
	if len(stuck) == c.hangs {
		return ""
	}
	c.hangs = len(stuck)
	return c.strike(stuck[len(stuck)-1].Text, "did not return")
}

var crashReason = regexp.MustCompile(`(?m)^(?:fatal error|panic): .{0,100}`)

// noteCrash reads from a program's last words which call ended it, and how.
func (c *campaign) noteCrash(output string) string {
	trouble := "ended the process"
	switch reason := crashReason.FindString(output); {
	case strings.Contains(reason, "stack overflow"):
		trouble = "overflowed its stack"
	case strings.Contains(reason, "out of memory") || strings.Contains(reason, "cannot allocate"):
		trouble = "ran out of memory"
	case reason != "":
		trouble += " with " + strconv.QuoteToASCII(reason)
	case strings.Contains(output, "--- FAIL") && c.function != generatedFunction:
		trouble = "failed a test of its own"
	}
	if c.function != generatedFunction {
		return c.strike(unknownCall, trouble)
	}
	return c.strike(blame(output, c.target.calls()), trouble)
}

var (
	stackFrame = regexp.MustCompile(`(?m)^(?:created by (\S+)|(\S+)\(.*\)$)`)
	closure    = regexp.MustCompile(`(\.(func|gowrap)?\d+)+$`)
	plainName  = strings.NewReplacer("(*", "", ")", "", "[...]", "", "%2e", ".")
)

// blame gives the label of the outermost call in the first goroutine of a crash that has one.
func blame(output string, calls []call) string {
	labels := map[string]string{}
	for _, c := range calls {
		name := c.object.Name()
		if c.receiver != nil {
			name = c.label()
		}
		labels[c.object.Pkg().Path()+"."+name] = c.label()
	}
	for _, stack := range strings.Split(output, "\ngoroutine ")[1:] {
		for _, frame := range slices.Backward(stackFrame.FindAllStringSubmatch(stack, -1)) {
			if label, ok := labels[closure.ReplaceAllString(plainName.Replace(frame[1]+frame[2]), "")]; ok {
				return label
			}
		}
	}
	return unknownCall
}

// warnings names the calls that had to be stopped.
func (c *campaign) warnings() []string {
	name := "the harness"
	if c.function != generatedFunction {
		name = c.function
	}
	var warnings []string
	for _, label := range slices.Sorted(maps.Keys(c.troubles)) {
		warnings = append(warnings, c.target.Package.Path+": "+cmp.Or(label, name)+" "+c.troubles[label]+" for some input, and was stopped")
	}
	return warnings
}
