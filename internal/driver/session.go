package driver

import (
	"context"
	"fmt"
	"maps"
)

// A Session analyses the same packages again and again while they are edited. It gives what
// Run would give, but keeps in memory what an edit leaves as it was: the listing of the packages,
// the digests of files, results, and the decoded exports of dependencies. It looks at the disk
// in every run, so it need not be told of changes.
//
// What rests on the text of an overlay stays out of the cache, as do the roots, which are about to
// change. The pace of the garbage collector is left alone.
type Session struct {
	turn  chan struct{} // holds a token during a run
	views map[string]*view
}

// A view is what a session keeps for one way of loading packages.
type view struct {
	listing *listing
	kept    map[purpose]*holdings
	used    bool // since the last Trim
}

// A purpose tells apart the runs of a view that need different things. Each run replaces the holdings
// of the last with its purpose, so they cannot pile up.
type purpose struct {
	collector string
	complete  bool // a run that stopped early has not asked for all that the next one needs
}

// NewSession returns a session that knows nothing yet.
func NewSession() *Session {
	return &Session{turn: make(chan struct{}, 1), views: make(map[string]*view)}
}

// Run is like the function Run. Calls from several goroutines take turns.
func (s *Session) Run(ctx context.Context, cfg Config) (*Result, error) {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	result, err := s.run(ctx, &cfg)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return result, err
}

func (s *Session) run(ctx context.Context, cfg *Config) (result *Result, err error) {
	if err := cfg.prepare(); err != nil {
		return nil, err
	}
	v := s.viewFor(cfg)
	memory := s.memoryFor(v)
	defer func() {
		complete := err == nil && len(result.Errors) == 0
		if complete {
			delete(v.kept, purpose{cfg.Collect.Name, false})
		}
		v.kept[purpose{cfg.Collect.Name, complete}] = memory.current
	}()

	loader := &loader{cfg: cfg, memory: memory}
	listed, err := loader.refresh(ctx, v.listing)
	if err != nil {
		return nil, err
	}
	v.listing = listed
	return newRunner(ctx, loader, listed.storeFor(cfg)).analyseMatched(ctx, listed.matched, listed.unmatched)
}

func (s *Session) viewFor(cfg *Config) *view {
	key := fmt.Sprintf("%q %q %q %q %q %q %t", cfg.Dir, cfg.CacheDir, cfg.Patterns, cfg.Tags, cfg.Env, cfg.GoFlags, cfg.Tests)
	if s.views[key] == nil {
		s.views[key] = &view{kept: make(map[purpose]*holdings)}
	}
	s.views[key].used = true
	return s.views[key]
}

// memoryFor lets a run of v draw on every view, as their dependencies overlap.
func (s *Session) memoryFor(v *view) *memory {
	m := &memory{current: newHoldings()}
	for _, kept := range v.kept {
		m.earlier = append(m.earlier, kept)
	}
	for _, other := range s.views {
		for _, kept := range other.kept {
			if other != v {
				m.earlier = append(m.earlier, kept)
			}
		}
	}
	return m
}

// Trim forgets the packages that no run has asked for since the last call. It does nothing if ctx ends first.
func (s *Session) Trim(ctx context.Context) {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return
	}
	maps.DeleteFunc(s.views, func(_ string, v *view) bool { return !v.used })
	for _, v := range s.views {
		v.used = false
	}
}
