//go:build bench

package main

import (
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func (b *bench) cacheDir() string { return filepath.Join(b.scratch, "intlint-cache") }

func (b *bench) lint(name string, args ...string) *row {
	return &row{name: name, args: append([]string{b.intlint}, args...), env: []string{"INTLINT_CACHE=" + b.cacheDir()}, linter: true}
}

func listing(pattern string) *row {
	return &row{name: "`go list`", args: []string{"go", "list", "-deps", "-json", pattern}}
}

// against sets what r is compared with.
func (r *row) against(baseline *row) *row {
	r.baseline = baseline
	return r
}

func (r *row) after(prepare func() error) *row {
	r.prepare = prepare
	return r
}

// measurePattern compares first and repeat runs on existing code with the baselines and the peers.
func (b *bench) measurePattern(title, dir, pattern string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	floor := &row{name: "the floor", args: []string{self, "-floor", pattern}}
	list := listing(pattern)
	rows := []*row{
		floor,
		b.lint("intlint, first run", pattern).after(emptying(b.cacheDir())).against(floor),
		list,
		b.lint("intlint, repeat run", pattern).against(list),
	}

	// Fill Go's build cache with what the commands would otherwise put there in
	// the first round only: cgo's output, and compiled packages for the peers.
	log.Printf("%s: filling Go's build cache", title)
	compile := fmt.Sprintf("-export=%t", b.gosec != "" || b.staticcheck != "")
	fill := exec.Command("go", "list", "-compiled", compile, "-deps", "-f", "{{if not .DepOnly}}{{.Dir}}{{end}}", pattern)
	fill.Dir = dir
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
			check("staticcheck, first run").after(emptying(cache)).against(floor),
			check("staticcheck, repeat run").against(list))
	}
	return b.table(title, dir, rows)
}

//go:embed service.go.txt
var serviceText []byte

// measureService measures a module that is far smaller than its dependencies.
func (b *bench) measureService() error {
	dir := filepath.Join(b.scratch, "service")
	if err := errors.Join(
		os.Mkdir(dir, 0o777),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module example.com/service\n\ngo 1.24\n"), 0o666),
		os.WriteFile(filepath.Join(dir, "main.go"), serviceText, 0o666),
	); err != nil {
		return err
	}
	return b.measurePattern("a small service", dir, "./...")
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
	tenfold := b.lint(fmt.Sprintf("first run on %d packages", large.size), "./...").after(onlyStandardCached).against(first)
	tenfold.dir = large.dir
	return b.table(fmt.Sprintf("%d generated packages", size), small.dir, []*row{
		first,
		list,
		b.lint("repeat run", "./...").against(list),
		b.lint("after an edit to a body", "./...").after(small.editBody).against(list),
		b.lint("after an edit to a body that changes its facts", "./...").after(small.editFacts).against(list),
		tenfold,
	})
}
