package driver

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/finding"
)

// A runner takes each package's results from the cache, or else computes them.
type runner struct {
	cfg    *Config
	loader *loader
	store  *store
	cgo    preprocessor

	mu       sync.Mutex
	progress Progress
}

// analyseAll returns the graph of roots with every node's results filled in.
func (r *runner) analyseAll(ctx context.Context, roots []*packages.Package) (graph, error) {
	g, err := r.loader.buildGraph(ctx, roots)
	if err != nil {
		return nil, err
	}
	r.cgo = r.loader.newPreprocessor(ctx, g)
	r.progress.Total += len(g)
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
	defer func() {
		if cause := recover(); cause != nil {
			n.problems = append(n.problems, fmt.Sprintf("internal error: %v", cause))
		}
		if n.exports == nil && n.blame == nil {
			n.blame = n
		}
	}()

	if len(n.Errors) > 0 {
		n.problems = r.describeListErrors(n.Errors)
		return false
	}
	for _, path := range slices.Sorted(maps.Keys(n.imports)) {
		if n.blame = n.imports[path].blame; n.blame != nil {
			return false
		}
	}
	if n.PkgPath == "unsafe" {
		n.exports = unsafeExports()
		return true
	}
	cached, err := r.obtain(n, exported)
	if err != nil {
		n.problems = r.describe(err)
	}
	return cached
}

func (r *runner) obtain(n *node, exported func()) (cached bool, err error) {
	if n.sources.err != nil {
		return false, n.sources.err
	}
	exportsKey := r.store.exportsKey(n)
	if entry, ok := load[exportsEntry](r.store, exportsKey); ok {
		n.setExports(entry)
		exported()
	}

	var findingsKey digest
	wantFindings := n.root && hasFiles(n.Package)
	if wantFindings {
		settings, err := r.settings(n)
		if err != nil {
			// The importers need only the facts, which no setting changes.
			n.problems, wantFindings = r.describe(err), false
		} else {
			findingsKey = r.store.findingsKey(exportsKey, settings)
		}
	}
	if wantFindings && n.exports != nil && !r.cfg.AlwaysCollect {
		if found, ok := load[finding.Package](r.store, findingsKey); ok {
			n.setFound(found)
			wantFindings = false
		}
	}
	if n.exports != nil && !wantFindings {
		return true, nil
	}

	u, err := r.check(n)
	if err != nil {
		return false, err
	}
	if _, err := u.run(r.cfg.Facts); err != nil {
		return false, err
	}
	if n.exports == nil {
		entry, err := u.export()
		if err != nil {
			return false, err
		}
		n.setExports(entry)
		exported()
		if u.fresh {
			save(r.store, exportsKey, entry)
		}
	}
	if wantFindings {
		found, err := u.collect(r.cfg.Collect)
		if err != nil {
			return false, err
		}
		// The message of an internal error may hold anything, the checkout's location too.
		if u.fresh && len(found.Errors) == 0 {
			save(r.store, findingsKey, found)
		}
		n.setFound(found)
	}
	return false, nil
}

func (r *runner) settings(n *node) ([]byte, error) {
	if r.cfg.Key == nil {
		return nil, nil
	}
	return r.cfg.Key(Root{Path: n.PkgPath, Dir: n.Dir, Files: n.GoFiles})
}

// setFound takes over results whose file names are portable.
func (n *node) setFound(found *finding.Package) {
	found.MapFiles(n.localName)
	n.found = found
}
