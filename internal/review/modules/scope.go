package modules

import (
	"go/build"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A Request is the packages and files that a command was given.
type Request struct {
	Dir        string   // the working directory
	Arguments  []string // none stands for ./...
	AllModules bool     // a pattern that ends in /... goes on into nested modules

	// Excluded, if set, reports whether the settings leave out the module at root.
	Excluded func(root string) bool
}

// A Scope is what a Request comes to.
type Scope struct {
	Loads []*Load

	// Files lists the Go files that were named, by directory, where no pattern takes in their whole package.
	Files map[string][]string

	Dirs    []string // the folders with Go files that patterns ending in /... take in
	Modules []string // the roots of the modules that they take in whole
	Skipped []string // the roots of the modules below such a pattern that it does not take in
	Missing []string // the arguments that name a Go file which does not exist
	Foreign []string // the arguments that name a file which is not Go source
}

// A Load is one run of the go command.
type Load struct {
	Dir      string
	Patterns []string
	Implied  []string // those of Patterns that nobody wrote, and so may match nothing
	Env      []string
	Flags    []string
	Overlay  Tree

	build goBuild
}

// Local gives the absolute name in a pattern, unless that is an import path.
func (l *Load) Local(pattern string) (name string, ok bool) {
	return absolute(l.Dir, pattern), isLocal(pattern)
}

// Names reports whether a load has the file among its patterns.
func (s *Scope) Names(file string) bool {
	return slices.ContainsFunc(s.Loads, func(load *Load) bool { return slices.Contains(load.Patterns, file) })
}

// Resolve says how to load what r names in t.
func (t Tree) Resolve(r Request) *Scope {
	s := &resolution{Scope: &Scope{Files: make(map[string][]string)}, Request: r, tree: t, home: t.buildOf(r.Dir)}
	if len(r.Arguments) == 0 {
		s.addPattern("./...")
		s.addOuterMembers()
	}
	var patterns []string
	for _, argument := range r.Arguments {
		switch name := absolute(r.Dir, argument); {
		case t.has(name) && filepath.Ext(name) == ".go":
			dir := s.spelled(filepath.Dir(name))
			if name = filepath.Join(dir, filepath.Base(name)); !slices.Contains(s.Files[dir], name) {
				s.Files[dir] = append(s.Files[dir], name)
			}
		case t.has(name) && (filepath.Ext(name) != "" || isLocal(argument)):
			s.Foreign = append(s.Foreign, argument)
		case namesGoFile(argument, name):
			s.Missing = append(s.Missing, argument)
		default:
			patterns = append(patterns, s.addPattern(argument))
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(s.Files)) {
		s.addFiles(dir, patterns)
	}
	for _, load := range s.Loads {
		t.prepare(load)
	}
	slices.Sort(s.Skipped)
	s.Skipped = slices.DeleteFunc(slices.Compact(s.Skipped), func(module string) bool { return slices.Contains(s.Modules, module) })
	return s.Scope
}

// Alone gives the load of Go files as a package of their own, whatever their build constraints.
func (t Tree) Alone(files ...string) *Load {
	dir := filepath.Dir(files[0])
	load := &Load{Dir: dir, Patterns: files, build: t.buildOf(dir)}
	t.prepare(load)
	return load
}

func isLocal(pattern string) bool {
	return build.IsLocalImport(filepath.ToSlash(pattern)) || filepath.IsAbs(pattern)
}

// namesGoFile tells a/x.go from an import path such as example.com/x.go.
func namesGoFile(argument, name string) bool {
	if info, err := os.Stat(name); err == nil && info.IsDir() || filepath.Ext(name) != ".go" {
		return false
	}
	host, _, hasSlash := strings.Cut(filepath.ToSlash(argument), "/")
	return isLocal(argument) || !hasSlash || !strings.Contains(host, ".")
}

// A resolution is a Scope in the making.
type resolution struct {
	*Scope
	Request
	tree Tree
	home goBuild // that of the working directory
}

// spelled gives the name by which the go command knows dir.
func (s *resolution) spelled(dir string) string {
	if s.Dir != Real(dir) && s.home.root != "" && IsBelow(s.home.root, dir) && s.tree.buildOf(Real(dir)) != s.home {
		return dir // a link that leads out of the working directory's build
	}
	return Real(dir)
}

// addPattern returns the pattern as an import path or an absolute one.
func (s *resolution) addPattern(pattern string) string {
	if !isLocal(pattern) {
		s.add(s.home, pattern, false)
		return pattern
	}
	written := absolute(s.Dir, pattern)
	dir := written
	if before, _, ok := strings.Cut(written, "..."); ok {
		dir = filepath.Dir(before + "x")
	}
	rest := strings.TrimPrefix(written, dir)
	if dir = s.spelled(dir); dir+rest != written {
		pattern = dir + rest
	}
	b := s.buildFor(dir, rest != "")
	if b != s.home {
		pattern = dir + rest
	}
	if strings.TrimPrefix(filepath.ToSlash(rest), "/") == "..." && !s.isForeign(s.tree.ModuleOf(dir)) {
		s.addTree(b, dir, pattern)
	} else {
		s.add(b, pattern, false)
	}
	return dir + rest
}

// buildFor prefers the working directory's build for a folder that holds one of its dependencies.
// The go command expands no wildcard in the folder of a replacement.
func (s *resolution) buildFor(dir string, hasWildcard bool) goBuild {
	b, module := s.tree.buildOf(dir), s.tree.ModuleOf(dir)
	isReplacement := !s.AllModules && !hasWildcard && s.tree.replaces(s.home, module)
	if b != s.home && s.home.root != "" && (b.root == "" || s.isForeign(module) || isReplacement) {
		return s.home
	}
	return b
}

// isForeign reports whether a module is the standard library, or was downloaded.
func (s *resolution) isForeign(module string) bool {
	if module == "" || module == s.tree.ModuleOf(s.Dir) {
		return false
	}
	path := s.tree.ModulePath(module)
	return path == "std" || path == "cmd" || strings.Contains(filepath.Base(module), "@v")
}

// addTree adds the pattern for all that is below root, and the modules there that it goes on into.
func (s *resolution) addTree(b goBuild, root, pattern string) {
	own, w := s.tree.ModuleOf(root), s.tree.workspaceOf(root)
	atWorkspace := w != nil && (own == "" || root == filepath.Dir(w.file) || !IsBelow(filepath.Dir(w.file), own))

	byModule := make(map[string][]string)
	for _, dir := range s.tree.packageDirs(root) {
		module := s.tree.ModuleOf(dir)
		byModule[module] = append(byModule[module], dir)
	}
	if atWorkspace {
		// The walk follows no links and passes over some folders, but go.work says that these count.
		for _, member := range w.members {
			if byModule[member] == nil && member != own && IsBelow(root, member) {
				byModule[member] = slices.DeleteFunc(s.tree.packageDirs(member), func(dir string) bool { return s.tree.ModuleOf(dir) != member })
			}
		}
	}
	var nested []string
	for _, module := range slices.Sorted(maps.Keys(byModule)) {
		switch {
		case module == own || s.tree.isFence(module):
		case s.Excluded != nil && s.Excluded(module):
		case s.AllModules || atWorkspace && w.uses(module):
			nested = append(nested, module)
		default:
			s.Skipped = append(s.Skipped, module)
		}
	}
	// With nothing else to load, the go command says what is wrong with the pattern.
	if hasOwn := own != "" && len(byModule[own]) > 0; len(nested) == 0 || hasOwn && (b.workspace == "" || w.uses(own)) {
		s.add(b, pattern, len(nested) > 0)
		s.Dirs = append(s.Dirs, byModule[own]...)
	}
	if root == own {
		s.Modules = append(s.Modules, own)
	}
	s.Modules = append(s.Modules, nested...)
	for _, module := range nested {
		s.add(s.tree.buildOf(module), filepath.Join(module, "..."), true)
		s.Dirs = append(s.Dirs, byModule[module]...)
	}
}

// addOuterMembers completes a workspace whose root holds nothing else with the modules that lie outside it.
func (s *resolution) addOuterMembers() {
	w := s.tree.workspaceOf(s.Dir)
	if w == nil || filepath.Dir(w.file) != s.Dir || s.tree.ModuleOf(s.Dir) == s.Dir {
		return
	}
	for _, member := range w.members {
		if !IsBelow(s.Dir, member) {
			s.addTree(s.home, member, filepath.Join(member, "..."))
			s.Loads[0].Patterns = slices.DeleteFunc(s.Loads[0].Patterns, func(pattern string) bool { return pattern == "./..." })
		}
	}
}

func (s *resolution) addFiles(dir string, patterns []string) {
	covers := func(pattern string) bool {
		if !filepath.IsAbs(pattern) {
			return s.tree.buildOf(dir) == s.home && (pattern == "all" || pattern == "work" || matches(pattern, s.tree.ImportPath(dir)))
		}
		return pattern == dir || matches(pattern, dir) && slices.Contains(s.Dirs, dir)
	}
	switch {
	case slices.ContainsFunc(patterns, covers):
		delete(s.Files, dir)
	case s.tree.ModuleOf(dir) == "":
		// Outside a module, the go command takes files but not directories.
		s.Loads = append(s.Loads, &Load{Dir: dir, Patterns: s.Files[dir], build: goBuild{root: dir}})
		delete(s.Files, dir)
	default:
		s.add(s.buildFor(dir, false), dir, true)
	}
}

func matches(pattern, path string) bool {
	expression := regexp.QuoteMeta(filepath.ToSlash(pattern))
	if prefix, ok := strings.CutSuffix(expression, `/\.\.\.`); ok {
		expression = prefix + `(/.*)?`
	}
	matched, _ := regexp.MatchString("^"+strings.ReplaceAll(expression, `\.\.\.`, ".*")+"$", filepath.ToSlash(path))
	return matched
}

func (s *resolution) add(b goBuild, pattern string, implied bool) {
	i := slices.IndexFunc(s.Loads, func(load *Load) bool { return load.build == b })
	if i < 0 {
		load := &Load{Dir: b.root, build: b}
		if b == s.home || b.root == "" {
			load.Dir = s.Dir
		}
		i, s.Loads = len(s.Loads), append(s.Loads, load)
	}
	load := s.Loads[i]
	if slices.Contains(load.Patterns, pattern) {
		return
	}
	if load.Patterns = append(load.Patterns, pattern); implied {
		load.Implied = append(load.Implied, pattern)
	}
}
