package driver

import (
	"cmp"
	"fmt"
	"go/scanner"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/finding"
)

// maxProblems limits the messages about one package, as the compiler does: the later ones tend to be echoes.
const maxProblems = 10

const heldUpBy = "not analysed: it depends on %s, which has errors"

// packages returns the results of the roots, with their traces resolved.
func (g graph) packages() []*finding.Package {
	anchors := newAnchorResolver(g)
	var found []*finding.Package
	for _, n := range g {
		if n.found != nil {
			anchors.resolveAll(n.found)
			found = append(found, n.found)
		}
	}
	slices.SortStableFunc(found, func(a, b *finding.Package) int { return cmp.Compare(a.Path, b.Path) })
	return found
}

// errors returns every package's problems, and names the roots that they held up.
func (g graph) errors() []finding.Error {
	var errs []finding.Error
	seen := make(map[finding.Error]bool) // test variants repeat their package's problems
	for _, n := range g {
		messages := n.problems
		if n.root && n.blame != nil && n.blame != n {
			messages = []string{fmt.Sprintf(heldUpBy, n.blame.PkgPath)}
		}
		for _, message := range messages {
			if err := (finding.Error{Package: n.PkgPath, Message: message}); !seen[err] {
				seen[err] = true
				errs = append(errs, err)
			}
		}
	}
	slices.SortStableFunc(errs, func(a, b finding.Error) int { return cmp.Compare(a.Package, b.Package) })
	return errs
}

// standIns returns those of withoutTests whose variant with test files could not be analysed.
func (g graph) standIns(withoutTests map[string]*packages.Package) []*packages.Package {
	var standIns []*packages.Package
	for _, n := range g {
		if plain := withoutTests[n.PkgPath]; plain != nil && n.root && n.blame != nil {
			standIns = append(standIns, plain)
		}
	}
	return standIns
}

func (r *runner) describeListErrors(errs []packages.Error) []string {
	var messages []string
	for _, err := range errs {
		message := err.Msg
		if err.Pos != "" {
			message = err.Pos + ": " + message
		}
		messages = append(messages, r.shorten(message))
	}
	return messages
}

// describe gives a message for each of the errors that err holds.
func (r *runner) describe(err error) []string {
	var messages []string
	for _, err := range flatten(err) {
		message := r.shorten(err.Error())
		// The type checker sends the further lines of a message as errors of their own.
		if last := len(messages) - 1; last >= 0 && strings.Contains(message, ": \t") {
			messages[last] += "\n\t" + strings.Replace(message, ": \t", ": ", 1)
		} else {
			messages = append(messages, message)
		}
	}
	if excess := len(messages) - maxProblems; excess > 1 {
		messages = append(messages[:maxProblems], fmt.Sprintf("and %d more errors", excess))
	}
	return messages
}

func flatten(err error) []error {
	var errs []error
	switch err := err.(type) {
	case interface{ Unwrap() []error }:
		for _, part := range err.Unwrap() {
			errs = append(errs, flatten(part)...)
		}
	case scanner.ErrorList:
		for _, part := range err {
			errs = append(errs, part)
		}
	default:
		errs = append(errs, err)
	}
	return errs
}

// shorten makes the file name that starts a message relative, if it is below the working directory.
func (r *runner) shorten(message string) string {
	return strings.TrimPrefix(message, r.cfg.Dir+string(filepath.Separator))
}
