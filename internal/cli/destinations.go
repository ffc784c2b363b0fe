package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/intlint/intlint/internal/driver/outfile"
	"github.com/intlint/intlint/internal/review/baseline"
)

func (a *analysis) configuration() outfile.Input {
	return outfile.Input{Name: a.configFile, Role: "the configuration being read"}
}

// check refuses a destination that holds the user's code, or one of the inputs.
// It makes a folder that is missing now, so that a failure costs no analysis.
func (o *output) check(inputs ...outfile.Input) error {
	if o.isStandard() {
		return nil
	}
	if info, err := os.Stat(o.file); err == nil && info.IsDir() || os.IsPathSeparator(o.file[len(o.file)-1]) {
		return refusal("output", fmt.Errorf("%s is a folder", o.file))
	}
	if err := outfile.Check(o.file, inputs...); err != nil {
		return refusal("output", err)
	}
	if err := os.MkdirAll(filepath.Dir(o.file), 0o777); err != nil {
		return refusal("output", fmt.Errorf("the folder of %s cannot be made: %w", o.file, err))
	}
	return nil
}

func (l *linter) checkOutput() error {
	_ = l.analysis.prepare() // a mistake in the configuration is reported later, in the output too
	return l.output.check(
		l.analysis.configuration(),
		outfile.Input{Name: l.writeBaseline, Role: "the baseline being written"},
		outfile.Input{Name: l.baselineName(), Role: "the baseline being read"},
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
