package vettool

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/intlint/intlint/internal/rule/config"
)

// identity is the tool's part of go vet's cache key. The go command knows
// nothing of configuration files, and asks before it names any package, so all
// the files that could apply to the user's code count as part of the tool.
func identity() ([]byte, error) {
	executable, err := os.Executable()
	if err != nil {
		return nil, err
	}
	wd, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	hash := sha256.New()
	if err := copyFile(hash, executable); err != nil {
		return nil, err
	}
	names := config.FilesAbove(wd)
	for _, dir := range editableModules(wd) {
		names = append(names, config.FilesAround(dir)...)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		// Checkouts in different places can then share a cache.
		relative, _ := filepath.Rel(wd, name)
		fmt.Fprintf(hash, "\x00%s\x00", cmp.Or(relative, name))
		if err := copyFile(hash, name); err != nil {
			fmt.Fprint(hash, err) // the packages that it applies to will complain
		}
	}
	return hash.Sum(nil), nil
}

func copyFile(w io.Writer, name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

// editableModules lists the directories of the main modules and of their local replacements.
func editableModules(wd string) []string {
	var mains, replacements []string
	addReplacements := func(from string, replace []*modfile.Replace) {
		for _, r := range replace {
			if r.New.Version == "" {
				replacements = append(replacements, relativeTo(from, r.New.Path))
			}
		}
	}
	// A file that does not parse stops the go command before it vets anything.
	if name, data := findUp(wd, "go.work", os.Getenv("GOWORK")); name != "" {
		if work, err := modfile.ParseWork(name, data, nil); err == nil {
			for _, use := range work.Use {
				mains = append(mains, relativeTo(name, use.Path))
			}
			addReplacements(name, work.Replace)
		}
	}
	if name, _ := findUp(wd, "go.mod", ""); name != "" {
		mains = append(mains, filepath.Dir(name))
	}
	for _, dir := range mains {
		name, data := findUp(dir, "go.mod", "")
		if module, err := modfile.Parse(name, data, nil); err == nil {
			addReplacements(name, module.Replace)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(append(mains, replacements...))))
}

// findUp reads the chosen file, or else the nearest one called base. It returns no name if there is none.
func findUp(dir, base, chosen string) (name string, data []byte) {
	for {
		if name = chosen; !filepath.IsAbs(name) {
			name = filepath.Join(dir, base)
		}
		if data, err := os.ReadFile(name); err == nil {
			return name, data
		}
		if dir == filepath.Dir(dir) {
			return "", nil
		}
		dir = filepath.Dir(dir)
	}
}

func relativeTo(file, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(file), path)
}
