package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/review/git"
)

// An output is where a command's results go, and in what form.
type output struct {
	format, color choice
	file          string
}

// addFlags gives cmd the flags of an output. The first format is the default.
func (o *output) addFlags(cmd *cobra.Command, formats ...string) {
	if len(formats) > 0 {
		o.format.addFlag(cmd, "format", "the `form` of the results", formats)
		cmd.Flags().StringVar(&o.file, "output", "", "write the results to this `file`")
	}
	o.color.addFlag(cmd, "color", "`when` to use colour", []string{"auto", "always", "never"})
}

func (o *output) isStandard() bool { return o.file == "" || o.file == "-" }

// write calls render with the destination of the results.
func (o *output) write(render func(io.Writer, report.Options) error) error {
	if o.isStandard() {
		return render(os.Stdout, o.options(os.Stdout))
	}
	file, err := os.Create(o.file)
	if err != nil {
		return err
	}
	return errors.Join(render(file, o.options(file)), file.Close())
}

func (o *output) options(destination *os.File) report.Options {
	dir, _ := os.Getwd() // without one, names stay absolute
	return report.Options{
		Dir:    dir,
		Root:   git.Root(dir),
		Blocks: term.IsTerminal(int(destination.Fd())),
		Color:  o.color.value == "always" || o.color.value == "auto" && takesEscapes(destination) && os.Getenv("NO_COLOR") == "",
	}
}

func takesEscapes(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// A choice is a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

func (c *choice) addFlag(cmd *cobra.Command, name, usage string, allowed []string) {
	c.value, c.allowed = allowed[0], allowed
	cmd.Flags().Var(c, name, usage+": "+strings.Join(allowed, ", "))
	complete(cmd, name, allowed)
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return "string" }

func (c *choice) Set(value string) error {
	if c.value = strings.ToLower(value); !slices.Contains(c.allowed, c.value) {
		return fmt.Errorf("choose one of %s", strings.Join(c.allowed, ", "))
	}
	return nil
}

// warn writes to standard error. Its arguments may quote source or file names, which must not steer a terminal.
func warn(format string, args ...any) {
	fmt.Fprintln(os.Stderr, "intlint:", strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, fmt.Sprintf(format, args...)))
}

// A progress is a line on a terminal that says how far a run has come.
type progress struct {
	terminal *os.File // nil if there is none
	next     time.Time
	shown    bool
}

const progressInterval = 100 * time.Millisecond

func newProgress(file *os.File) *progress {
	if !takesEscapes(file) {
		return new(progress)
	}
	// A quick run shows nothing.
	return &progress{terminal: file, next: time.Now().Add(3 * progressInterval)}
}

func (p *progress) show(at driver.Progress) {
	p.showText(fmt.Sprintf("%d/%d packages  %s", at.Done, at.Total, at.Package))
}

func (p *progress) showText(text string) {
	if p.terminal == nil || time.Now().Before(p.next) {
		return
	}
	p.next, p.shown = time.Now().Add(progressInterval), true
	width, _, err := term.GetSize(int(p.terminal.Fd()))
	if err != nil || width < 2 {
		width = 80
	}
	// A line that wrapped could not be erased.
	fmt.Fprintf(p.terminal, "\r\x1b[K%.*s", width-1, "intlint: "+text)
}

func (p *progress) clear() {
	if p.shown {
		p.shown = false
		fmt.Fprint(p.terminal, "\r\x1b[K")
	}
}
