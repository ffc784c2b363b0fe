package execute

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"

	"github.com/intlint/intlint/internal/execute/process"
)

// A TestResult is what go test made of the packages.
type TestResult struct {
	Failed  bool     // some test failed
	Unbuilt []string // the packages whose tests could not be built
}

// Test runs go test on the packages that the patterns name, and copies all that it prints to output.
func (s *Session) Test(ctx context.Context, patterns, flags []string, output io.Writer) (TestResult, error) {
	// A cached result would record nothing, and vet would judge the checks. Later flags override these.
	// Coverage, which GOFLAGS may ask for, would build the files as they are on disk.
	cmd := s.Go(ctx, "test", slices.Concat([]string{"-count=1", "-vet=off", "-cover=false"}, patterns, flags)...)
	summary := new(summaryScanner)
	cmd.Stdout = io.MultiWriter(summary, output)
	cmd.Stderr = cmd.Stdout
	err := process.Run(cmd)
	isExplained := summary.Failed || summary.Unbuilt != nil
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 && isExplained {
		err = nil
	}
	if err != nil {
		err = fmt.Errorf("go test: %w", err)
	}
	return summary.TestResult, err
}

// failedPackage matches the line with which go test ends a package that fails, also within the output of -json.
var failedPackage = regexp.MustCompile(`(?:^|"Output":")FAIL(?:\t|\\t)([^\s\\]+)( \[(?:build|setup) failed\])?`)

// maxSummary is more than the length of that line. A test may print lines of any length.
const maxSummary = 4096

// A summaryScanner reads the output of go test as it is written.
type summaryScanner struct {
	TestResult
	line []byte
}

func (s *summaryScanner) Write(output []byte) (int, error) {
	for part := range bytes.Lines(output) {
		if len(s.line) < maxSummary {
			s.line = append(s.line, part...)
		}
		if !bytes.HasSuffix(part, []byte("\n")) {
			break
		}
		if match := failedPackage.FindSubmatch(s.line); match != nil && match[2] != nil {
			s.Unbuilt = append(s.Unbuilt, string(match[1]))
		} else if match != nil {
			s.Failed = true
		}
		s.line = s.line[:0]
	}
	return len(output), nil
}
