package driver_test

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/intlint/intlint/internal/driver"
)

func TestDamagedCacheIsRepaired(t *testing.T) {
	t.Parallel()
	for name, damage := range map[string]func(data []byte) []byte{
		"emptied":   func([]byte) []byte { return nil },
		"truncated": func(data []byte) []byte { return data[:len(data)/2] },
		"extended":  func(data []byte) []byte { return append(data, "more"...) },
		"zeroed":    func(data []byte) []byte { return make([]byte, len(data)) },
		"altered":   func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("-1"), []byte("-9")) },
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, threeLayers)
			p.run()
			for _, name := range append(p.cacheEntries(), filepath.Join(p.CacheDir, "trim.txt")) {
				data, err := os.ReadFile(name)
				must(t, err)
				must(t, os.WriteFile(name, damage(data), 0o666))
			}
			if out := p.expect(threeLayersFindings...); len(out.analysed) == 0 {
				t.Error("the damage went unnoticed")
			}
			equal(t, "analysed after the repair", p.expect(threeLayersFindings...).analysed, nil)
		})
	}
}

// Losing one file mixes cached and fresh packages in every way.
func TestAnyOneFileMayBeLost(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.run()
	missed := 0
	for _, name := range p.cacheEntries() {
		must(t, os.Remove(name))
		out := p.expect(threeLayersFindings...)
		if missed += len(out.analysed); len(out.analysed) > 1 {
			t.Errorf("analysed %v, want at most one package", out.analysed)
		}
	}
	if missed < 16 {
		t.Errorf("%d losses were noticed, want those of both files of each outline and each root's findings", missed)
	}
}

func TestIndexNamesTheWrongData(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.run()
	var previous []string // the fields of an index file: version, key, hash of the data, size, time
	for _, name := range p.cacheEntries() {
		if !strings.HasSuffix(name, "-a") {
			continue
		}
		data, err := os.ReadFile(name)
		must(t, err)
		fields := strings.Fields(string(data))
		if previous != nil {
			must(t, os.WriteFile(name, bytes.Replace(data, []byte(fields[2]), []byte(previous[2]), 1), 0o666))
		}
		previous = fields
	}
	p.expectTwice(threeLayersFindings...)
}

func TestCacheDirectoryIsAFile(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.CacheDir = filepath.Join(p.Dir, "go.mod")
	if p.expect(threeLayersFindings...).cacheErr == nil {
		t.Error("no word of the cache")
	}
}

func TestCacheVanishesDuringRun(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.run()
	p.edit("top/top.go", "package top", "package top ")
	p.Progress = func(driver.Progress) { _ = os.RemoveAll(p.CacheDir) } // may lose a race with a write
	p.expect(threeLayersFindings...)
}

func TestInterruptedRun(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	cfg := p.Config
	cfg.Progress = func(driver.Progress) { interrupt() }
	for range 2 { // midway, then before the start
		if result, err := driver.Run(ctx, cfg); result != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, %v; want only the cancellation", result, err)
		}
	}
	p.expectTwice(threeLayersFindings...)
}

func TestKilledRun(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	cmd := p.process("stall")
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	must(t, cmd.Process.Kill())
	if cmd.Wait() == nil || len(p.cacheEntries()) == 0 {
		t.Fatal("the run was not killed midway")
	}
	p.expectTwice(threeLayersFindings...)
}

func TestRunsAtOnce(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	var runs sync.WaitGroup
	for range 4 {
		cmd := p.process("lint")
		runs.Go(func() {
			output, err := cmd.Output()
			if err != nil {
				t.Error(err)
			}
			equal(t, "findings", lines(output), threeLayersFindings)
		})
	}
	runs.Wait()
	equal(t, "analysed afterwards", p.expect(threeLayersFindings...).analysed, nil)
}
