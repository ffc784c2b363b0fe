// Package scaffold sets a repository up for intlint: it surveys the repository, and writes a
// configuration and a CI job from the templates. It creates files, and never changes one.
//
// docs/ci.md shows the jobs of a repository with one module, and a test holds the two together.
package scaffold

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/template"

	"go.yaml.in/yaml/v3"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/rule/config"
)

// A Result is what Write did. Its file names are relative to the repository's root.
type Result struct {
	Written, Kept []string
	Steps         []string // what is left for the user to do
}

// Write creates the configuration and the job, where the repository lacks them.
// After an error, the result holds what was done until then.
func (r *Repository) Write() (Result, error) {
	w := writer{Repository: r}
	err := w.configuration()
	switch {
	case err != nil:
	case r.Forge == GitHub:
		err = w.githubJob()
	case r.Forge == GitLab:
		err = w.gitlabJob()
	default:
		w.advise("For a CI job, run this again with --forge=github or --forge=gitlab. On any other service, run:\n%s", r.GateCommand())
	}
	return w.Result, err
}

// GateCommand is the command that reports what a branch adds, as the job does.
func (r *Repository) GateCommand() string {
	return "intlint --new-from-rev=" + r.defaultRevision
}

type writer struct {
	*Repository
	Result
}

func (w *writer) advise(format string, args ...any) {
	w.Steps = append(w.Steps, fmt.Sprintf(format, args...))
}

func (w *writer) configuration() error {
	const name = ".intlint.yaml"
	for _, existing := range []string{name, ".intlint.yml"} {
		if w.has(existing) {
			w.Kept = append(w.Kept, existing)
			return w.reviewConfiguration(existing)
		}
	}
	for _, module := range w.Modules {
		for _, nested := range config.FilesAbove(filepath.Join(w.Root, module)) {
			if filepath.Dir(nested) == filepath.Join(w.Root, module) {
				w.advise("%s counts in place of %s for the files below it, so set confidence: high there too.", w.relative(nested), name)
			}
		}
	}
	return w.create(name, "intlint.yaml", w.Repository)
}

// reviewConfiguration names the settings of the template that the repository's own file lacks.
func (w *writer) reviewConfiguration(name string) error {
	resolver := new(config.Resolver)
	settings, err := resolver.For(filepath.Join(w.Root, "any.go"))
	if err != nil {
		return err
	}
	run, err := resolver.RunIn(w.Root)
	if err != nil {
		return err
	}
	var missing []string
	if settings.Confidence != verdict.High {
		missing = append(missing, "confidence: high")
	}
	if !run.LostProofs {
		missing = append(missing, "lost-proofs: true")
	}
	if w.AllModules() && !run.AllModules {
		missing = append(missing, "all-modules: true")
	}
	if missing != nil {
		w.advise("The job follows %s. For a quiet gate that notices a deleted guard, set there:\n%s", name, strings.Join(missing, "\n"))
	}
	return nil
}

//go:embed templates
var templates embed.FS

// create writes a file from a template, unless there is one of that name.
func (w *writer) create(name, templateName string, data layout) error {
	if w.has(name) {
		w.Kept = append(w.Kept, name)
		return nil
	}
	// A workflow has braces of its own.
	parsed, err := template.New(templateName).Delims("[[", "]]").Funcs(template.FuncMap{"scalar": scalar}).
		ParseFS(templates, "templates/"+templateName)
	if err != nil {
		return err
	}
	var text strings.Builder
	if err := parsed.Execute(&text, data); err != nil {
		return err
	}
	if err := createWithin(w.Root, filepath.FromSlash(name), text.String()); err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	w.Written = append(w.Written, name)
	return nil
}

// A layout is what a template is filled from: a Repository, or a job that embeds one.
type layout interface{ AllModules() bool }

// createWithin follows no link out of dir, and leaves no half of a file, which the next run would keep.
func createWithin(dir, name, text string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	if err := root.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, root.Remove(name))
	}
	return nil
}

// scalar spells text so that YAML reads a string, even if it looks like a number or a comment.
func scalar(text string) string {
	if spelled, err := yaml.Marshal(text); err == nil && string(spelled) == text+"\n" {
		return text
	}
	return strconv.Quote(text)
}

func (r *Repository) has(name string) bool {
	_, err := os.Lstat(filepath.Join(r.Root, name))
	return err == nil
}

// linesOf gives a YAML file without its comment lines, and nothing if it cannot be read.
func (r *Repository) linesOf(name string) string {
	content, _ := fs.ReadFile(os.DirFS(r.Root), name)
	var kept strings.Builder
	for line := range strings.Lines(string(content)) {
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}
