//go:build bench

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A row is one command, measured in every round.
type row struct {
	name    string
	args    []string
	env     []string
	dir     string       // where it runs, if not where the rest of its table does
	prepare func() error // runs before the command, unmeasured; may be nil
	linter  bool         // exit status 1 means findings

	baseline *row // what its CPU time is divided by; may be nil

	samples []sample
}

// A sample is the cost of a process and all its children.
type sample struct {
	cpu, wall time.Duration
	peakBytes int64 // resident in the largest of the processes
}

func (r *row) measure(dir string) (sample, error) {
	if r.prepare != nil {
		if err := r.prepare(); err != nil {
			return sample{}, err
		}
	}
	cmd := exec.Command(r.args[0], r.args[1:]...)
	cmd.Dir = cmp.Or(r.dir, dir)
	cmd.Env = append(cmd.Environ(), r.env...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	err := cmd.Run()
	wall := time.Since(start)
	state := cmd.ProcessState
	if err != nil && !(r.linter && state.ExitCode() == 1) {
		return sample{}, fmt.Errorf("%s: %w\n%s", r.name, err, &stderr)
	}
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return sample{cpu: state.UserTime() + state.SystemTime(), wall: wall, peakBytes: peak}, nil
}

// table runs the rows in turn, round after round so that a slow spell of the
// machine falls on all alike, and prints their medians.
func (b *bench) table(title, dir string, rows []*row) error {
	for round := range b.rounds {
		for _, r := range rows {
			log.Printf("%s, round %d: %s", title, round+1, r.name)
			s, err := r.measure(dir)
			if err != nil {
				return err
			}
			r.samples = append(r.samples, s)
		}
	}
	fmt.Printf("\n| %s | CPU | elapsed | peak memory | ratio of CPU |\n|---|--:|--:|--:|---|\n", title)
	for _, r := range rows {
		m := r.median()
		ratio := ""
		if r.baseline != nil {
			times := m.cpu.Seconds() / r.baseline.median().cpu.Seconds()
			ratio = fmt.Sprintf("%.2f × %s", times, r.baseline.name)
		}
		fmt.Printf("| %s | %.2f s | %.2f s | %d MB | %s |\n", r.name, m.cpu.Seconds(), m.wall.Seconds(), m.peakBytes/1e6, ratio)
	}
	return nil
}

func (r *row) median() sample {
	return sample{
		cpu:       medianOf(r.samples, func(s sample) time.Duration { return s.cpu }),
		wall:      medianOf(r.samples, func(s sample) time.Duration { return s.wall }),
		peakBytes: medianOf(r.samples, func(s sample) int64 { return s.peakBytes }),
	}
}

func medianOf[T cmp.Ordered](samples []sample, field func(sample) T) T {
	var values []T
	for _, s := range samples {
		values = append(values, field(s))
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// emptying returns a preparation that removes a cache.
func emptying(dir string) func() error {
	return func() error { return os.RemoveAll(dir) }
}
