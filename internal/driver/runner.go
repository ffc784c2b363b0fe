package driver

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/engine/halt"
	"github.com/intlint/intlint/internal/finding"
)

// A runner takes each package's results from the cache, or else computes them.
type runner struct {
	cfg    *Config
	halted halt.Poll // says why the work should stop
	loader *loader
	store  *store
	cgo    preprocessor

	mu       sync.Mutex
	progress Progress
}

func newRunner(ctx context.Context, loader *loader, store *store) *runner {
	return &runner{cfg: loader.cfg, halted: ctx.Err, loader: loader, store: store}
}

// analyseMatched analyses what loader.match has found.
func (r *runner) analyseMatched(ctx context.Context, matched []*packages.Package, unmatched []finding.Error) (*Result, error) {
	roots, withoutTests := chooseRoots(matched)
	outcome, err := r.analyseAll(ctx, roots)
	if err != nil {
		return nil, err
	}
	// A mistake in a test file must not hide the findings in the other files.
	if retry := outcome.standIns(withoutTests); len(retry) > 0 {
		more, err := r.analyseAll(ctx, retry)
		if err != nil {
			return nil, err
		}
		outcome = append(outcome, more...)
	}
	r.store.trim()

	return &Result{
		Packages: outcome.packages(),
		Errors:   slices.Concat(unmatched, outcome.errors()),
		Target:   r.loader.tools.target(),
		CacheErr: r.store.err(),
	}, nil
}

// analyseAll returns the graph of roots with every node's results filled in.
func (r *runner) analyseAll(ctx context.Context, roots []*packages.Package) (graph, error) {
	g, err := r.loader.buildGraph(ctx, roots)
	if err != nil {
		return nil, err
	}
	r.cgo = r.loader.newPreprocessor(ctx, g)
	r.progress.Total += len(g)
	r.foresee(g)
	g.schedule(ctx, func(n *node, exported func()) {
		r.reportProgress(n, r.visit(n, exported))
	})
	return g, ctx.Err()
}

func (r *runner) reportProgress(n *node, cached bool) {
	if r.cfg.Progress == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.progress.Done++
	r.progress.Package, r.progress.Cached = n.PkgPath, cached
	r.cfg.Progress(r.progress)
}

// visit fills in n's results or its problems, and reports whether the cache spared it the analysis.
func (r *runner) visit(n *node, exported func()) (cached bool) {
	n.unsaved = n.sources.unsaved
	for _, path := range slices.Sorted(maps.Keys(n.imports)) {
		n.unsaved = n.unsaved || n.imports[path].unsaved
		n.blame = cmp.Or(n.blame, n.imports[path].blame)
	}
	switch {
	case len(n.Errors) > 0:
		n.problems, n.blame = r.describeListErrors(n.Errors), n
	case n.blame != nil:
	case n.PkgPath == "unsafe":
		n.exports, cached = unsafeExports(), true
	default:
		err := guarded(func() (err error) {
			cached, err = r.obtain(n, exported)
			return err
		})
		if err != nil {
			n.problems = append(n.problems, r.describe(err)...)
		}
		if n.exports == nil {
			n.blame = n
		}
	}
	return cached
}

// guarded turns a panic into an error, so that it costs one package and not the run.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

func (r *runner) obtain(n *node, exported func()) (cached bool, err error) {
	if n.sources.err != nil {
		return false, n.sources.err
	}
	n.key = r.store.outlineKey(n)
	outline, isOutlined := r.loadOutline(n)
	findingsKey, wantFindings := r.findingsKey(n)
	if wantFindings && isOutlined && !r.cfg.AlwaysCollect {
		if found, ok := loadResult[finding.Package](r, n, findingsKey); ok {
			n.setFound(found)
			wantFindings = false
		}
	}
	deriveLater := func() (*derivedEntry, error) { return r.derive(n) }
	if isOutlined && !wantFindings {
		r.setExports(n, outline, deriveLater)
		return true, nil
	}

	var u *unit
	if n.isExpected() {
		u, err = r.analyse(n)
	}
	// A mistake in the code of a dependency counts only if that is asked about, which foresight cannot tell.
	if u == nil && !n.root && r.cfg.Shortcuts.Outline != nil {
		if outline, err = r.readDeclarations(n); err == nil {
			r.setExports(n, outline, deriveLater)
		}
		return false, err
	}
	if err == nil && !isOutlined {
		outline, err = r.saveOutline(u)
	}
	if err != nil {
		return false, err
	}
	if err := r.exportAll(u, outline); err != nil {
		return false, err
	}
	exported()
	if wantFindings {
		err = r.collect(u, findingsKey)
	}
	return false, err
}

// analyse runs Facts on n.
func (r *runner) analyse(n *node) (*unit, error) {
	u, err := r.check(n, withBodies)
	if err == nil {
		_, err = u.run(r.cfg.Facts)
	}
	if err != nil {
		return nil, err
	}
	return u, nil
}

// readDeclarations gives n's outline without an analysis of its code.
func (r *runner) readDeclarations(n *node) (*outlineEntry, error) {
	depth := withoutBodies
	if n.Module != nil && n.Module.Main {
		depth = withBodies // a check of the user's own code must not pass if that does not build
	}
	u, err := r.check(n, depth)
	if err == nil {
		_, err = u.run(r.cfg.Shortcuts.Outline)
	}
	if err != nil {
		return nil, err
	}
	return r.saveOutline(u)
}

func (r *runner) saveOutline(u *unit) (*outlineEntry, error) {
	entry, err := u.outline()
	if err == nil && u.fresh {
		r.keepOutline(u.node, *entry)
		if r.isLasting(u.node) {
			save(r.store, u.node.key, entry)
		}
	}
	return entry, err
}

// exportAll gives u's node its exports, with the facts of its code ready.
func (r *runner) exportAll(u *unit, outline *outlineEntry) (err error) {
	if outline.imported == nil {
		if outline.imported, err = u.importAgain(outline.Types); err != nil {
			return err
		}
	}
	entry, err := r.saveDerived(u, outline.imported)
	if err == nil {
		r.setExports(u.node, outline, func() (*derivedEntry, error) { return entry, nil })
	}
	return err
}

func (r *runner) collect(u *unit, key digest) error {
	found, err := u.collect(r.cfg.Collect)
	if err != nil {
		return err
	}
	// The message of an internal error may hold anything, the checkout's location too.
	if len(found.Errors) == 0 {
		saveResult(r, u, key, found)
	}
	u.node.setFound(found)
	return nil
}

// findingsKey reports false if n is to have no findings.
func (r *runner) findingsKey(n *node) (key digest, wanted bool) {
	if !n.root || !hasFiles(n.Package) {
		return key, false
	}
	var settings []byte
	if r.cfg.Key != nil {
		var err error
		if settings, err = r.cfg.Key(Root{Path: n.PkgPath, Dir: n.Dir, Files: n.GoFiles}); err != nil {
			n.problems = r.describe(err) // the importers need only the facts, which no setting changes
			return key, false
		}
	}
	return r.store.findingsKey(n.key, settings), true
}

// setFound takes over results whose file names are portable.
func (n *node) setFound(found *finding.Package) {
	found.MapFiles(n.localName)
	n.found = found
}
