// Command rows measures what each row of the policy, and each form, is worth:
// it switches one off at a time, and counts the bugs and the findings that go with it.
//
//	rows [-trees DIR -bugs LIST.tsv,…] [packages]
//
// docs/accuracy.md gives the format of a list, and the layout of the trees.
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/witness"
)

func main() {
	trees := flag.String("trees", "", "the `folder` that holds FIX_COMMIT/before for each bug")
	lists := flag.String("bugs", "", "`lists` of fixed bugs, separated by commas")
	flag.Parse()
	if err := run(*trees, strings.FieldsFunc(*lists, func(r rune) bool { return r == ',' }), flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "rows:", err)
		os.Exit(1)
	}
}

// A tally counts bugs and findings, with nothing switched off under the name "".
type tally map[string]count

type count struct{ bugs, findings int }

func run(trees string, lists, patterns []string) error {
	names := witness.Forms()
	for _, row := range policy.Table {
		// A form and its row may share a name, and are then switched off together.
		if !slices.Contains(names, row.Name) {
			names = append(names, row.Name)
		}
	}
	var columns []string
	var tallies []tally
	for _, list := range lists {
		bugs, err := readBugs(list, trees)
		if err != nil {
			return err
		}
		counted := tally{}
		for _, b := range bugs {
			if err := counted.add(names, b); err != nil {
				return fmt.Errorf("%s: %w", b.id, err)
			}
		}
		columns, tallies = append(columns, filepath.Base(list)), append(tallies, counted)
	}
	if len(patterns) > 0 {
		counted := tally{}
		if err := counted.add(names, bug{patterns: patterns}); err != nil {
			return err
		}
		columns, tallies = append(columns, strings.Join(patterns, " ")), append(tallies, counted)
	}
	return write(os.Stdout, names, columns, tallies)
}

func (t tally) add(names []string, b bug) error {
	found, err := findingsWithout(names, b.dir, b.patterns)
	for name, places := range found {
		c := t[name]
		if c.findings += len(places); slices.ContainsFunc(places, b.liesAt) {
			c.bugs++
		}
		t[name] = c
	}
	return err
}

func write(out io.Writer, names, columns []string, tallies []tally) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "bugs/findings without\t", strings.Join(columns, "\t"), "\n(nothing)")
	for _, t := range tallies {
		fmt.Fprintf(w, "\t%d/%d", t[""].bugs, t[""].findings)
	}
	for _, name := range names {
		fmt.Fprint(w, "\n", name)
		for _, t := range tallies {
			fmt.Fprintf(w, "\t%+d/%+d", t[name].bugs-t[""].bugs, t[name].findings-t[""].findings)
		}
	}
	fmt.Fprintln(w)
	return w.Flush()
}
