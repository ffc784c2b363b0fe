package config

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Run holds the keys that concern a whole run, and so cannot differ from one source file to the next.
type Run struct {
	Baseline   string // absolute; empty for none
	Tags       []string
	AllModules bool
	LostProofs bool
}

var runKeys = []string{"baseline", "tags", "all-modules", "lost-proofs"}

// A runLayer is what one file says of a Run. A nil field says nothing.
type runLayer struct {
	baseline               *string
	tags                   *[]string
	allModules, lostProofs *bool
}

func (l *runLayer) set(key string, value *yaml.Node, dir string) error {
	switch key {
	case "baseline":
		return l.setBaseline(value, dir)
	case "tags":
		l.tags = new([]string)
		return eachText(key, value, func(list string) error {
			*l.tags = append(*l.tags, strings.Fields(strings.ReplaceAll(list, ",", " "))...)
			return nil
		})
	}
	on, ok := parseBool(value.Value)
	switch {
	case !ok:
		return fmt.Errorf("%s must be true or false", key)
	case key == "all-modules":
		l.allModules = &on
	default:
		l.lostProofs = &on
	}
	return nil
}

func (l *runLayer) setBaseline(value *yaml.Node, dir string) error {
	name := filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(value.Value), `\`, "/"))
	switch on, isBool := parseBool(name); {
	case name == "" || on:
		return errors.New("baseline takes the name of one file, or false")
	case isBool:
		name = ""
	case !filepath.IsAbs(name):
		name = filepath.Join(dir, name)
	}
	l.baseline = &name
	return nil
}

func (l runLayer) apply(run *Run) {
	override(&run.Baseline, l.baseline)
	override(&run.Tags, l.tags)
	override(&run.AllModules, l.allModules)
	override(&run.LostProofs, l.lostProofs)
}

// RunIn gives the keys of a run that starts in dir. Each comes from the nearest file
// that has it, so that a run in a folder with settings of its own keeps the repository's baseline.
func (r *Resolver) RunIn(dir string) (Run, error) {
	var files []*File
	for dir != "" {
		file, err := r.fileFor(dir)
		if err != nil {
			return Run{}, err
		}
		if file == nil {
			break
		}
		if files = append(files, file); file == r.File {
			break
		}
		_, dir = scan(file.dir)
	}
	var run Run
	for _, file := range slices.Backward(files) {
		file.run.apply(&run)
	}
	return run, nil
}

// IgnoredRunKeys has a line for each file that applies to one of sources, and
// that asks for a baseline or tags which a run with these keys lacks.
func (r *Resolver) IgnoredRunKeys(run Run, start string, sources []string) []Notice {
	var notices []Notice
	for _, file := range r.filesFor(sources) {
		if path, err := filepath.Rel(file.dir, start); file == r.File || err == nil && filepath.IsLocal(path) {
			continue
		}
		wanted := run
		file.run.apply(&wanted)
		if wanted.Baseline != "" && wanted.Baseline != run.Baseline {
			notices = append(notices, Notice{file.name, "baseline counts only for a run that starts in or below this file's folder"})
		}
		if slices.ContainsFunc(wanted.Tags, func(tag string) bool { return !slices.Contains(run.Tags, tag) }) {
			notices = append(notices, Notice{file.name, "tags count only for a run that starts in or below this file's folder"})
		}
	}
	return notices
}

// A Notice is about a part of a configuration file that has no effect.
type Notice struct {
	File, Message string
}

// filesFor lists the files that apply to sources, each once.
func (r *Resolver) filesFor(sources []string) []*File {
	var files []*File
	for _, source := range sources {
		// A file that cannot be read is the error of the packages that it applies to.
		if file, _ := r.fileFor(filepath.Dir(source)); file != nil && !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	slices.SortFunc(files, func(a, b *File) int { return cmp.Compare(a.name, b.name) })
	return files
}
