package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/rule"
)

func newWhyCommand() *cobra.Command {
	a, out := &analysis{detail: rule.Everything}, new(output)
	cmd := &cobra.Command{
		Use:   "why [flags] FILE:LINE",
		Short: "Show what is known of each operation on a line",
		Long: `Why shows each operation on a line with the ranges and relations of its operands,
its verdict, and the guard or origin behind that verdict. It answers for test
files, generated files and excluded files too.`,
		Example: "  intlint why wire/frame.go:42",
		Args:    oneArgument("FILE:LINE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return why(cmd.Context(), a, out, args[0]) },
	}
	a.addFlags(cmd, "enable")
	out.addFlags(cmd)
	return cmd
}

func why(ctx context.Context, a *analysis, out *output, place string) error {
	file, line, err := parsePlace(place)
	if err != nil {
		return err
	}
	if _, err := workingDirectory(); err != nil {
		return err
	}
	file = realName(file)
	a.dir, a.RealPlaces = filepath.Dir(file), filepath.Ext(file) == ".go"
	a.resolver.NoExclusions = true
	a.resolver.Flags.Generated, a.resolver.Flags.Tests = new(true), new(strings.HasSuffix(file, "_test.go"))
	if err := a.prepare(); err != nil {
		return err
	}
	pattern := a.dir
	if a.Tree.ModuleOf(a.dir) == "" {
		pattern = file // outside a module, the go command takes files but not directories
	}
	result, err := a.runQuietly(ctx, a.Scope([]string{pattern}))
	if err != nil {
		return err
	}
	errs := errorsOf(result.Result)
	sites := sitesOn(result.Result, file, line)
	switch {
	case len(sites) > 0:
		return conclude(errs, out.write(func(w io.Writer, opts report.Options) error {
			return report.WriteWhy(w, result.Target.String(), sites, opts)
		}))
	case len(errs) > 0:
		return conclude(errs)
	case filepath.Ext(file) == ".go" && !slices.Contains(result.Files(), file):
		return fmt.Errorf("%s is not part of the build for %s: set --tags, GOOS or GOARCH", filepath.Base(file), result.Target)
	}
	_, err = fmt.Printf("%s: no integer or indexing operation on this line\n", strings.TrimSuffix(place, ":"))
	return err
}

// A place may be pasted from a finding, with its column and colon.
var placePattern = regexp.MustCompile(`^(.+?):(\d+)(:\d+)?:?$`)

func parsePlace(place string) (file string, line int, err error) {
	parts := placePattern.FindStringSubmatch(place)
	if parts == nil {
		return "", 0, fmt.Errorf("expected FILE:LINE, as in main.go:12, not %q", place)
	}
	content, err := os.ReadFile(parts[1])
	if err != nil {
		return "", 0, err
	}
	lines := 1 + bytes.Count(bytes.TrimSuffix(content, []byte("\n")), []byte("\n"))
	if line, err = strconv.Atoi(parts[2]); err != nil || line < 1 || line > lines {
		return "", 0, fmt.Errorf("%s has no line %s: its last is %d", parts[1], parts[2], lines)
	}
	file, err = filepath.Abs(parts[1])
	return file, line, err
}

// sitesOn gives the operations that start on a line or, if none does, those that run through it.
func sitesOn(result *driver.Result, file string, line int) []finding.Site {
	var touching []finding.Site
	for _, pkg := range result.Packages {
		for _, site := range pkg.Sites {
			if site.File == file && site.Line <= line && line <= site.EndLine {
				touching = append(touching, site)
			}
		}
	}
	startsAbove := func(site finding.Site) bool { return site.Line < line }
	if starting := slices.DeleteFunc(slices.Clone(touching), startsAbove); len(starting) > 0 {
		return starting
	}
	return touching
}
