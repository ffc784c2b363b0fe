//go:build bench

// Bench measures intlint's speed as ratios to work that any such tool must do,
// and prints them as Markdown. docs/performance.md describes the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// A bench holds the programs to compare.
type bench struct {
	intlint     string
	gosec       string // optional
	staticcheck string // optional
	rounds      int
	onlyEditor  bool
	scratch     string // a directory that is removed afterwards
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var b bench
	flag.StringVar(&b.intlint, "intlint", "intlint", "the `program` to measure")
	flag.StringVar(&b.gosec, "gosec", "", "also measure the integer rules of this gosec `program`")
	flag.StringVar(&b.staticcheck, "staticcheck", "", "also measure this staticcheck `program`")
	flag.IntVar(&b.rounds, "rounds", 3, "how many times to run each command; the median counts")
	flag.BoolVar(&b.onlyEditor, "lsp", false, "measure only the language server")
	patterns := flag.String("patterns", "std cmd/...", "the package patterns to measure, one after another")
	size := flag.Int("packages", 200, "the size of the generated module; 0 leaves it out")
	floor := flag.String("floor", "", "only load this `pattern` and build its SSA")
	flag.Parse()

	var err error
	if *floor != "" {
		err = buildSSA(*floor)
	} else {
		err = b.run(strings.Fields(*patterns), *size)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(patterns []string, size int) (err error) {
	if b.rounds < 1 {
		return fmt.Errorf("cannot run %d rounds", b.rounds)
	}
	for _, program := range []*string{&b.intlint, &b.gosec, &b.staticcheck} {
		if *program == "" {
			continue
		}
		if *program, err = exec.LookPath(*program); err != nil {
			return err
		}
		if *program, err = filepath.Abs(*program); err != nil {
			return err
		}
	}
	if b.scratch, err = os.MkdirTemp("", "intlint-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)

	fmt.Printf("%s, %s/%s, %d cores; medians of %d rounds.\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.rounds)
	if err := b.measureEditor(); err != nil || b.onlyEditor {
		return err
	}
	if err := b.measureService(); err != nil {
		return err
	}
	for _, pattern := range patterns {
		if err := b.measurePattern("`"+pattern+"`", "", pattern); err != nil {
			return err
		}
	}
	if size == 0 {
		return nil
	}
	return b.measureModule(size)
}
