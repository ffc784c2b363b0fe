package driver

import (
	"bytes"
	"path/filepath"
	"slices"
)

// portableNames returns a function that gives a file's name in a form that
// stays right when the checkout moves: relative to dir, unless a //line
// directive in the sources spells out the absolute name.
func portableNames(dir string, sources []source) func(string) string {
	withDirectives := slices.DeleteFunc(slices.Clone(sources), func(src source) bool {
		return !bytes.Contains(src.text, []byte("//line ")) && !bytes.Contains(src.text, []byte("/*line "))
	})
	known := map[string]string{"": ""}
	return func(name string) string {
		portable, ok := known[name]
		if ok {
			return portable
		}
		directive := []byte("line " + name + ":")
		spelled := slices.ContainsFunc(withDirectives, func(src source) bool { return bytes.Contains(src.text, directive) })
		portable, err := filepath.Rel(dir, name)
		if spelled || err != nil {
			portable = name
		}
		known[name] = portable
		return portable
	}
}

// localName is the inverse of portableNames.
func (n *node) localName(portable string) string {
	if portable == "" || filepath.IsAbs(portable) {
		return portable
	}
	return filepath.Join(n.Dir, portable)
}

// isBelow reports whether name is dir or lies in its tree.
func isBelow(dir, name string) bool {
	relative, err := filepath.Rel(dir, name)
	return err == nil && filepath.IsLocal(relative)
}
