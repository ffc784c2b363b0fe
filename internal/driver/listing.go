package driver

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/finding"
)

// A listing is what the go command has said of some patterns, with the means to tell whether it would say the same again.
type listing struct {
	tools        *toolchain
	store        *store
	surroundings digest // see surroundingsDigest

	matched   []*packages.Package
	unmatched []finding.Error
	implied   map[string][]*packages.Package

	dirs     []string // of the packages that may be edited
	modFiles []string // of their modules
	layout   digest   // see layoutDigest
	reusable bool
}

// clockSlack is how far the time that a file is stamped with may lag behind the clock.
const clockSlack = 20 * time.Millisecond

// refresh returns a listing that holds now, which may be the former one, and readies l for its packages.
func (l *loader) refresh(ctx context.Context, former *listing) (_ *listing, err error) {
	listed := &listing{surroundings: l.surroundingsDigest(), implied: make(map[string][]*packages.Package)}
	if former != nil && former.surroundings == listed.surroundings {
		l.tools, l.implied = former.tools, former.implied
		if former.reusable && l.layoutDigest(former) == former.layout {
			return former, nil
		}
		listed.tools, listed.store = former.tools, former.store
	} else {
		if listed.tools, err = findToolchain(ctx, l.cfg.Dir, l.cfg.Env...); err != nil {
			return nil, err
		}
		listed.store = openStore(l.cfg, listed.tools)
		if l.cfg.CacheDir == "" {
			// The keys tell the entries in memory apart too, and those come from this executable whatever its digest.
			listed.store.run, _ = runDigest(l.cfg, listed.tools)
		}
	}
	l.tools, l.implied = listed.tools, listed.implied

	start := time.Now()
	if listed.matched, listed.unmatched, err = l.match(ctx); err != nil {
		return nil, err
	}
	isComplete := l.noteInputs(listed)
	listed.layout = l.layoutDigest(listed)
	listed.reusable = isComplete && !l.changedSince(listed, start.Add(-clockSlack))
	return listed, nil
}

// storeFor gives the cache as a run of these packages sees it.
func (listed *listing) storeFor(cfg *Config) *store {
	listed.store.collector = cfg.Collect.Name
	return listed.store
}

// surroundingsDigest covers what decides on the toolchain, the main modules and their requirements.
func (l *loader) surroundingsDigest() digest {
	h := newHasher("surroundings")
	if program, err := exec.LookPath("go"); err == nil {
		if info, err := os.Stat(program); err == nil {
			h.strings(program, info.ModTime().String())
		}
	}
	configDir, _ := os.UserConfigDir() // without one, the go command has no such file either
	names := []string{cmp.Or(os.Getenv("GOENV"), filepath.Join(configDir, "go", "env")), os.Getenv("GOWORK")}
	for dir := l.cfg.Dir; ; dir = filepath.Dir(dir) {
		for _, base := range []string{"go.mod", "go.sum", "go.work", "go.work.sum", "vendor/modules.txt"} {
			names = append(names, filepath.Join(dir, base))
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	for _, name := range names {
		h.digest(l.stateOf(name).digest)
	}
	return h.sum()
}

// noteInputs finds the folders and modules of a listing. It reports false if a change elsewhere
// could matter too, as when a package is missing or a pattern has a wildcard.
func (l *loader) noteInputs(listed *listing) (isComplete bool) {
	isComplete = !slices.ContainsFunc(l.cfg.Patterns, func(pattern string) bool { return strings.Contains(pattern, "...") })
	for pkg := range packages.Postorder(listed.matched) {
		switch {
		case pkg.Dir == "":
			isComplete = isComplete && len(pkg.Errors) == 0
		case !l.isFrozen(pkg.Dir):
			listed.dirs = append(listed.dirs, pkg.Dir)
			if m := pkg.Module; m != nil && m.GoMod != "" {
				listed.modFiles = append(listed.modFiles, m.GoMod, filepath.Join(filepath.Dir(m.GoMod), "go.sum"))
			}
		}
	}
	for _, list := range []*[]string{&listed.dirs, &listed.modFiles} {
		slices.Sort(*list)
		*list = slices.Compact(*list)
	}
	return isComplete && len(listed.dirs) > 0
}

// layoutDigest covers which files the packages of a listing have, and what the go command reads of them.
func (l *loader) layoutDigest(listed *listing) digest {
	h := newHasher("layout")
	for _, name := range l.inputsOf(listed) {
		h.strings(name)
		h.digest(l.stateOf(name).header)
	}
	return h.sum()
}

// sourceExtensions are those of the files that can be part of a package, or make its folder a module.
var sourceExtensions = strings.Fields(".go .mod .s .S .sx .c .cc .cpp .cxx .m .h .hh .hpp .hxx .f .F .for .f90 .swig .swigcxx .syso")

func (l *loader) inputsOf(listed *listing) []string {
	var names []string
	for _, dir := range listed.dirs {
		entries, _ := os.ReadDir(dir) // it may exist only in the overlay
		for _, entry := range entries {
			names = append(names, filepath.Join(dir, entry.Name()))
		}
	}
	for name := range l.cfg.Overlay {
		if _, isListed := slices.BinarySearch(listed.dirs, filepath.Dir(name)); isListed {
			names = append(names, name)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		text, isOverlaid := l.cfg.Overlay[name]
		isIdleTest := !l.cfg.Tests && strings.HasSuffix(name, "_test.go")
		isHidden := strings.HasPrefix(filepath.Base(name), ".")
		return isOverlaid && text == nil || isIdleTest || isHidden || !slices.Contains(sourceExtensions, filepath.Ext(name))
	})
	slices.Sort(names)
	return append(slices.Compact(names), listed.modFiles...)
}

// changedSince reports whether the go command may have seen other files than layoutDigest has.
func (l *loader) changedSince(listed *listing, start time.Time) bool {
	return slices.ContainsFunc(slices.Concat(listed.dirs, l.inputsOf(listed)), func(name string) bool {
		info, err := os.Stat(name)
		return err == nil && info.ModTime().After(start) && info.ModTime().Before(time.Now())
	})
}
