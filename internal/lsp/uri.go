package lsp

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/intlint/intlint/internal/review/modules"
)

// A uri is kept as the client spells it, since clients differ in what they escape and compare them as text.
type uri string

// fileName reports false for what is not a file on this machine, such as a buffer without a name.
func (u uri) fileName() (string, bool) {
	parsed, err := url.Parse(string(u))
	if err != nil || parsed.Scheme != "file" {
		return "", false
	}
	path := parsed.Path
	if filepath.VolumeName(strings.TrimPrefix(path, "/")) != "" {
		path = strings.ToUpper(path[1:2]) + path[2:] // /c:/x on Windows
	}
	if parsed.Host != "" && parsed.Host != "localhost" {
		if path = "//" + parsed.Host + path; filepath.VolumeName(path) == "" {
			return "", false
		}
	}
	name := filepath.Clean(filepath.FromSlash(path))
	return name, filepath.IsAbs(name)
}

func escaped(path string) string { return (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() }

// uriOf names another file by way of doc's folders as far as it can, so that it keeps the client's symbolic links and escapes.
func (doc *document) uriOf(name string) uri {
	written, dir := string(doc.uri), doc.name
	for {
		cut := strings.LastIndexByte(written, '/')
		written, dir = written[:max(cut, 0)], filepath.Dir(dir)
		if spelt, ok := uri(written).fileName(); !ok || realDir(spelt) != dir {
			return uri("file:///" + strings.TrimPrefix(escaped(name), "/"))
		}
		if isBelow(dir, name) {
			return uri(written + escaped(strings.TrimPrefix(name, dir)))
		}
	}
}

// realName gives a file's name as the results of an analysis spell it.
func realName(name string) string {
	return filepath.Join(realDir(filepath.Dir(name)), filepath.Base(name))
}

// realDir is modules.Real for a folder that may not exist yet.
func realDir(dir string) string {
	if _, err := os.Stat(dir); err != nil && dir != filepath.Dir(dir) {
		return realName(dir)
	}
	return modules.Real(dir)
}
