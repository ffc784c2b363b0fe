package cli

import (
	"cmp"
	"fmt"

	"github.com/intlint/intlint/internal/driver/outfile"
	"github.com/intlint/intlint/internal/review/baseline"
)

func (a *analysis) configuration() outfile.Input {
	return outfile.Input{Name: a.configFile, Role: "the configuration being read"}
}

// check refuses a destination that holds the user's code, or one of the inputs.
func (o *output) check(inputs ...outfile.Input) error {
	if o.isStandard() {
		return nil
	}
	return refusal("output", outfile.Check(o.file, inputs...))
}

func (l *linter) checkOutput() error {
	return l.output.check(
		l.analysis.configuration(),
		outfile.Input{Name: l.writeBaseline, Role: "the baseline being written"},
		outfile.Input{Name: l.baselineFile, Role: "the baseline being read"},
	)
}

func (l *linter) checkNewBaseline() error {
	if l.writeBaseline == "" {
		return nil
	}
	return refusal("write-baseline", cmp.Or(
		outfile.Check(l.writeBaseline, l.analysis.configuration()),
		baseline.CheckReplaceable(l.writeBaseline),
	))
}

func refusal(flag string, reason error) error {
	if reason == nil {
		return nil
	}
	return fmt.Errorf("--%s names the file to write, and %w", flag, reason)
}
