package fix_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/report/fix"
)

// A file is a source file under test.
type file struct {
	*testing.T
	path, text string
}

func newFile(t *testing.T, name, text string, mode os.FileMode) file {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), mode); err != nil {
		t.Fatal(err)
	}
	return file{t, path, text}
}

// replacing is a finding whose fix replaces the first occurrence of old.
func (f file) replacing(old, replacement string) finding.Finding {
	start := strings.Index(f.text, old)
	edit := finding.Edit{File: f.path, Start: start, End: start + len(old), NewText: replacement}
	return finding.Finding{Message: old, Fixes: []finding.Fix{{Edits: []finding.Edit{edit}}}}
}

func (f file) wantText(want string) {
	f.Helper()
	got, err := os.ReadFile(f.path)
	if err != nil || string(got) != want {
		f.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
}

const source = "package p\n\n// Less is.\nvar Less = a-b > 0 // why\n\nvar size = f(a * b)\n"

func TestLayoutSurvives(t *testing.T) {
	// gofmt closes up a * b once the call has two arguments.
	const formatted, unformatted = "f(a*b, 1)", "f(a * b, 1)"
	for name, test := range map[string]struct {
		layout func(string) string
		call   string
	}{
		"gofmt":           {func(s string) string { return s }, formatted},
		"CRLF":            {strings.NewReplacer("\n", "\r\n").Replace, formatted},
		"byte-order mark": {func(s string) string { return "\ufeff" + s }, formatted},
		"mixed line ends": {strings.NewReplacer("p\n", "p\r\n").Replace, unformatted},
		"own layout":      {strings.NewReplacer("var ", "var  ").Replace, unformatted},
		"no last newline": {strings.TrimSpace, unformatted},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFile(t, "a.go", test.layout(source), 0o644)
			left, err := fix.Apply([]finding.Finding{f.replacing(")", ", 1)"), f.replacing("a-b > 0", "a > b")})
			if err != nil || len(left) > 0 {
				t.Fatalf("left %v, error %v", left, err)
			}
			f.wantText(test.layout(strings.NewReplacer("a-b > 0", "a > b", "f(a * b)", test.call).Replace(source)))
		})
	}
}

func TestOverlappingAndSharedFixes(t *testing.T) {
	f := newFile(t, "a.go", source, 0o644)
	left, err := fix.Apply([]finding.Finding{
		f.replacing("a-b > 0", "a > b"), f.replacing("b > 0", "c > 0"), f.replacing("a-b > 0", "a > b"), {Message: "no fix"},
	})
	if err != nil || len(left) != 2 || left[0].Message != "b > 0" || left[1].Message != "no fix" {
		t.Errorf("left %v, error %v", left, err)
	}
	f.wantText(strings.Replace(source, "a-b > 0", "a > b", 1))
}

func TestFileIsReplacedWholeThroughALink(t *testing.T) {
	target := newFile(t, "target.go", source, 0o750)
	before, err := os.Stat(target.path)
	if err != nil {
		t.Fatal(err)
	}
	link := file{t, filepath.Join(t.TempDir(), "link.go"), source}
	if err := os.Symlink(target.path, link.path); err != nil {
		t.Skip(err)
	}
	if _, err := fix.Apply([]finding.Finding{link.replacing("a-b > 0", "a > b")}); err != nil {
		t.Fatal(err)
	}
	target.wantText(strings.Replace(source, "a-b > 0", "a > b", 1))
	after, err := os.Stat(target.path)
	if err != nil {
		t.Fatal(err)
	}
	if os.SameFile(before, after) {
		t.Error("the file was written in place, so a crash could have left half of it")
	}
	if after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
	if entries, err := os.ReadDir(filepath.Dir(target.path)); len(entries) != 1 {
		t.Errorf("the directory holds %v (%v)", entries, err)
	}
}

func TestOneBadFileSparesTheOthers(t *testing.T) {
	for name, test := range map[string]struct {
		text  string
		mode  os.FileMode
		cause string
	}{
		"read-only": {source, 0o444, "read-only"},
		"cut short": {"package p\n", 0o644, "changed during the run"},
		"shifted":   {"\n\n\n" + source, 0o644, "changed during the run"},
	} {
		t.Run(name, func(t *testing.T) {
			good, bad := newFile(t, "good.go", source, 0o644), newFile(t, "bad.go", test.text, test.mode)
			bad.text = source // as the analysis saw it
			left, err := fix.Apply([]finding.Finding{bad.replacing("a-b > 0", "a > b"), good.replacing("a * b", "c")})
			if err == nil || !strings.Contains(err.Error(), bad.path) || !strings.Contains(err.Error(), test.cause) {
				t.Errorf("the error is %v", err)
			}
			if len(left) != 1 || left[0].Message != "a-b > 0" {
				t.Errorf("left %v", left)
			}
			bad.wantText(test.text)
			good.wantText(strings.Replace(source, "a * b", "c", 1))
		})
	}
}

func TestDiffIsAPatch(t *testing.T) {
	for name, text := range map[string]string{
		"a.go":          source,
		"two wörds.go":  "\ufeff" + strings.ReplaceAll(source, "\n", "\r\n"),
		"new\nline.go":  source,
		"no-newline.go": strings.TrimSpace(source),
	} {
		f := newFile(t, name, text, 0o644)
		var diff strings.Builder
		if left, err := fix.Diff(&diff, []finding.Finding{f.replacing("a * b", "c")}, filepath.Base); err != nil || len(left) > 0 {
			t.Fatalf("left %v, error %v", left, err)
		}
		f.wantText(text)

		apply := exec.Command("git", "-c", "core.autocrlf=false", "apply")
		apply.Dir, apply.Stdin = filepath.Dir(f.path), strings.NewReader(diff.String())
		if out, err := apply.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s\n%s", err, out, &diff)
		}
		f.wantText(strings.Replace(text, "a * b", "c", 1))
	}
}
