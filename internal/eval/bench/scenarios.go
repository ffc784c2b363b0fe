//go:build bench

package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The targets, as ratios of CPU time.
const (
	firstRunTarget = 1.5 // to the floor
	repeatTarget   = 2   // to go list
	editTarget     = 3   // to go list
	growthTarget   = 12  // to a module a tenth of the size
)

func (b *bench) cacheDir() string { return filepath.Join(b.scratch, "intlint-cache") }

func (b *bench) lint(name string, args ...string) *row {
	return &row{name: name, args: append([]string{b.intlint}, args...), env: []string{"INTLINT_CACHE=" + b.cacheDir()}, linter: true}
}

func listing(pattern string) *row {
	return &row{name: "`go list`", args: []string{"go", "list", "-deps", "-json", pattern}}
}

// against sets what r is compared with.
func (r *row) against(baseline *row, target float64) *row {
	r.baseline, r.target = baseline, target
	return r
}

func (r *row) after(prepare func() error) *row {
	r.prepare = prepare
	return r
}

// measurePattern compares first and repeat runs on existing code with the baselines and the peers.
func (b *bench) measurePattern(pattern string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	floor := &row{name: "the floor", args: []string{self, "-floor", pattern}}
	list := listing(pattern)
	rows := []*row{
		floor,
		b.lint("intlint, first run", pattern).after(emptying(b.cacheDir())).against(floor, firstRunTarget),
		list,
		b.lint("intlint, repeat run", pattern).against(list, repeatTarget),
	}

	// Fill Go's build cache with what the commands would otherwise put there in
	// the first round only: cgo's output, and compiled packages for the peers.
	log.Printf("%s: filling Go's build cache", pattern)
	compile := fmt.Sprintf("-export=%t", b.gosec != "" || b.staticcheck != "")
	fill := exec.Command("go", "list", "-compiled", compile, "-deps", "-f", "{{if not .DepOnly}}{{.Dir}}{{end}}", pattern)
	fill.Stderr = os.Stderr
	dirs, err := fill.Output()
	if err != nil {
		return fmt.Errorf("listing %s: %w", pattern, err)
	}

	if b.gosec != "" {
		args := []string{b.gosec, "-quiet", "-no-fail", "-include=G109,G115,G602"}
		for dir := range strings.Lines(string(dirs)) { // it takes directories, not patterns
			args = append(args, strings.TrimSuffix(dir, "\n"))
		}
		rows = append(rows, &row{name: "gosec's integer rules", args: args, baseline: floor})
	}
	if b.staticcheck != "" {
		cache := filepath.Join(b.scratch, "staticcheck-cache")
		check := func(name string) *row {
			return &row{name: name, args: []string{b.staticcheck, "-tests=false", pattern}, env: []string{"STATICCHECK_CACHE=" + cache}, linter: true}
		}
		rows = append(rows,
			check("staticcheck, first run").after(emptying(cache)).against(floor, 0),
			check("staticcheck, repeat run").against(list, 0))
	}
	return b.table("`"+pattern+"`", "", rows)
}

// measureModule measures edits to a generated module, and the growth of the cost with its size.
func (b *bench) measureModule(size int) error {
	small := &module{dir: filepath.Join(b.scratch, "small"), size: size}
	large := &module{dir: filepath.Join(b.scratch, "large"), size: 10 * size}
	for _, m := range []*module{small, large} {
		if err := m.write(); err != nil {
			return err
		}
	}

	// The standard packages are analysed beforehand, as their fixed cost would hide the growth.
	onlyStandardCached := func() error {
		_, err := b.lint("intlint on the imports", standardImports...).after(emptying(b.cacheDir())).measure(small.dir)
		return err
	}
	first := b.lint("first run", "./...").after(onlyStandardCached)
	list := listing("./...")
	tenfold := b.lint(fmt.Sprintf("first run on %d packages", large.size), "./...").after(onlyStandardCached).against(first, growthTarget)
	tenfold.dir = large.dir
	return b.table(fmt.Sprintf("%d generated packages", size), small.dir, []*row{
		first,
		list,
		b.lint("repeat run", "./...").against(list, repeatTarget),
		b.lint("after an edit to a body", "./...").after(small.editBody).against(list, editTarget),
		b.lint("after an edit to a body that changes its facts", "./...").after(small.editFacts).against(list, editTarget),
		tenfold,
	})
}
