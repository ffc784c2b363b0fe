package execute

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// A Plan is the packages of a run with their checks.
type Plan struct {
	// Static is the result of the analysis. The hidden findings of its packages include all that a run could confirm.
	Static *driver.Result

	Packages   []*Package   // the roots that were analysed, by import path
	Operations []*Operation // by ID
	Overlay    overlay.Files
	CheckPath  string // the import path of package check in this build

	// HarnessPath is that of package harness, in a session that has it.
	HarnessPath string

	home *home
	dir  string
	tags []string
}

// A Package is a root with its type-checked syntax, which for cgo is what cgo wrote.
// Each has its own FileSet, and its own types.Package for the roots that import it.
type Package struct {
	*analysis.Pass // for Fset, Files, Pkg, TypesInfo, TypesSizes and Module

	Path string
	Dir  string

	// Unchecked says why the package has no checks, if so.
	Unchecked string

	candidates []rule.Candidate
}

// An Operation is a site that has a check.
type Operation struct {
	ID      int
	Package *Package
	rule.Candidate

	operands []string // as written, in the order of its events; empty where none is
}

// Prepare analyses the packages that cfg names, and instruments them. It sets the analyzer that collects.
func Prepare(ctx context.Context, cfg driver.Config, resolver *config.Resolver) (*Plan, error) {
	p := &Plan{Overlay: overlay.Files{}, dir: cfg.Dir, tags: cfg.Tags}
	var mutex sync.Mutex
	cfg.AlwaysCollect = true
	cfg.Collect = rule.CandidateCollector(resolver, func(pass *analysis.Pass, candidates []rule.Candidate) {
		dir := filepath.Dir(pass.Fset.File(pass.Files[0].FileStart).Name())
		mutex.Lock()
		defer mutex.Unlock()
		p.Packages = append(p.Packages, &Package{Pass: pass, Path: pass.Pkg.Path(), Dir: dir, candidates: candidates})
	})
	var err error
	if p.Static, err = driver.Run(ctx, cfg); err != nil {
		return nil, err
	}
	slices.SortFunc(p.Packages, func(a, b *Package) int { return cmp.Compare(a.Path, b.Path) })

	home, err := findHome(ctx, cfg.Dir, p.Packages)
	if err != nil {
		return nil, err
	}
	p.home, p.CheckPath, p.HarnessPath = home, home.path, path.Join(path.Dir(home.path), harnessFolder)
	for _, pkg := range p.Packages {
		if pkg.Unchecked = home.obstacle(pkg); pkg.Unchecked != "" {
			continue
		}
		for _, file := range pkg.Files {
			if err := p.instrument(pkg, file); err != nil {
				p.Static.Errors = append(p.Static.Errors, finding.Error{Package: pkg.Path, Message: err.Error()})
			}
		}
	}
	return p, home.install(p.Overlay, len(p.Operations))
}

// Dir returns where the go command runs, or "" for the working directory.
func (p *Plan) Dir() string { return p.dir }

// Tags returns the build tags.
func (p *Plan) Tags() []string { return p.tags }

func (p *Plan) instrument(pkg *Package, syntax *ast.File) error {
	candidates := map[ast.Node]rule.Candidate{}
	for _, c := range pkg.candidates {
		if c.File == syntax {
			candidates[c.Site.Node] = c
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	name, file, twins, err := pkg.written(syntax)
	if err != nil {
		return err
	}
	r := instrument.Rewriter{File: file, Sites: map[ast.Node]site.Site{}}
	written := map[ast.Node]rule.Candidate{}
	for node, c := range candidates {
		if twins != nil {
			node = twins[node]
		}
		if node != nil {
			r.Sites[node], written[node] = c.Site, c
		}
	}
	// Without evidence, the code has the benefit of the doubt.
	isUnproven := func(node ast.Node) bool { return written[node].Site.Verdict == verdict.Unproven }
	r.DropsBits = isUnproven
	r.Number = func(node ast.Node, operands ...ast.Expr) int {
		op := &Operation{ID: len(p.Operations), Package: pkg, Candidate: written[node]}
		for _, operand := range operands {
			op.operands = append(op.operands, describe(file, operand))
		}
		p.Operations = append(p.Operations, op)
		return op.ID
	}
	r.DropDisturbing()
	r.Postpone(isUnproven)
	p.Overlay[name] = r.Rewrite(p.CheckPath)
	return nil
}

// written returns the file that the user wrote. If cgo translated it, twins maps the analysed nodes to its own.
func (pkg *Package) written(syntax *ast.File) (name string, file instrument.File, twins map[ast.Node]ast.Node, err error) {
	file = instrument.File{Fset: pkg.Fset, Syntax: syntax, Types: pkg.Pkg, Info: pkg.TypesInfo}
	name, viaCgo := rule.WrittenName(pkg.Fset, syntax)
	if file.Source, err = pkg.ReadFile(name); err != nil {
		return "", file, nil, fmt.Errorf("adding checks: %w", err)
	}
	if viaCgo {
		file, twins, err = file.Written(name, file.Source)
	}
	return name, file, twins, err
}
