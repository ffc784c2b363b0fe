package stdsummary

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/stdsummary/caller"
	"github.com/intlint/intlint/internal/execute/overlay"
)

// A Report sums up the calls.
type Report struct {
	Functions, Calls, Returns int

	Refuted  []string // for each function, a call that contradicts its summary
	Untried  []string // the functions that should return, but did so on no input
	CutShort []string // the functions that ran out of time or memory on some input
}

// Check calls those functions of the packages that are Callable and of which a summary claims something.
func Check(ctx context.Context, packages []analysed.Package, seed uint64, callsPerRound int) (Report, error) {
	return newProgram(packages).check(ctx, seed, callsPerRound)
}

func (p *program) check(ctx context.Context, seed uint64, callsPerRound int) (Report, error) {
	dir, err := os.MkdirTemp("", "intlint-stdsummary")
	if err != nil {
		return Report{}, err
	}
	defer os.RemoveAll(dir)
	binary := filepath.Join(dir, "caller")
	if err := p.build(ctx, binary); err != nil {
		return Report{}, err
	}
	plan := caller.Plan{Claims: p.claims, Sources: p.sources, Seed: seed, CallsPerRound: callsPerRound}
	var outcomes []caller.Outcome
	for len(outcomes) < len(p.claims)*caller.Rounds {
		plan.RoundsDone = len(outcomes)
		more, err := execute(ctx, binary, plan)
		if err != nil {
			return Report{}, err
		}
		outcomes = append(outcomes, more...)
	}
	return summarise(p.claims, outcomes), nil
}

func (p *program) build(ctx context.Context, binary string) error {
	home, err := overlay.Dir(callerPath)
	if err != nil {
		return err
	}
	// Only a file within the module may import its internal packages.
	main := filepath.Join(home, "generated", "main.go")
	if out, err := (overlay.Files{main: p.source()}).Go(ctx, "build", "-o", binary, main); err != nil {
		return fmt.Errorf("building the program: %w\n%s", err, out)
	}
	return nil
}

// execute runs the program until it is done, or until a call exceeds a limit and ends it.
func execute(ctx context.Context, binary string, plan caller.Plan) ([]caller.Outcome, error) {
	var in, out, diagnostics bytes.Buffer
	if err := gob.NewEncoder(&in).Encode(plan); err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, binary)
	cmd.Dir, cmd.Env = filepath.Dir(binary), []string{"TZ=UTC", "GOMAXPROCS=2"}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = &in, &out, &diagnostics
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || ctx.Err() != nil || exit.ExitCode() == caller.StatusBroken) {
		return nil, fmt.Errorf("running the program: %w\n%s", err, &diagnostics)
	}
	var outcomes []caller.Outcome
	for decoder := json.NewDecoder(&out); decoder.More(); {
		var o caller.Outcome
		if err := decoder.Decode(&o); err != nil {
			return nil, fmt.Errorf("reading the program's output: %w", err)
		}
		outcomes = append(outcomes, o)
	}
	if err != nil {
		outcomes = append(outcomes, caller.Outcome{CutShort: true})
	}
	return outcomes, nil
}

func summarise(claims []caller.Claim, outcomes []caller.Outcome) Report {
	report := Report{Functions: len(claims)}
	for i, claim := range claims {
		rounds := outcomes[i*caller.Rounds:][:caller.Rounds]
		before := report.Returns
		for _, o := range rounds {
			report.Calls += o.Calls
			report.Returns += o.Returns
		}
		if at := slices.IndexFunc(rounds, func(o caller.Outcome) bool { return o.Refutation != "" }); at >= 0 {
			report.Refuted = append(report.Refuted, claim.Name+rounds[at].Refutation)
		}
		if report.Returns == before && !claim.Summary.Effects.NoReturn {
			report.Untried = append(report.Untried, claim.Name)
		}
		if slices.ContainsFunc(rounds, func(o caller.Outcome) bool { return o.CutShort }) {
			report.CutShort = append(report.CutShort, claim.Name)
		}
	}
	return report
}
