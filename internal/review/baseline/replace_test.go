package baseline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnlyABaselineIsReplaceable(t *testing.T) {
	const (
		head  = "{\n  \"version\": 1,\n  \"findings\": [\n"
		line  = `    {"package":"p","function":"F","rule":"underflow","code":"a - b","fingerprint":"aa70e77fc9e2ee5a1f5fd5e76704c531"}` + "\n"
		tail  = "  ]\n}\n"
		whole = head + line + tail
	)
	for _, test := range []struct {
		name, text  string
		replaceable bool
	}{
		{"whole", whole, true},
		{"empty", "", true},
		{"blank", " \n", true},
		{"no findings", head + tail, true},
		{"mark and CRLF", "\ufeff" + strings.ReplaceAll(whole, "\n", "\r\n"), true},
		{"sorted keys", `{"findings":[],"version":1}`, true},
		{"cut short", head + line[:60], true},
		{"conflict", head + "<<<<<<< HEAD\n" + line + "=======\n" + line + ">>>>>>> topic\n" + tail, true},
		{"conflict with base", head + "<<<<<<< HEAD\n||||||| base\n" + line + "=======\n" + line + ">>>>>>> topic\n" + tail, true},
		{"conflict throughout", "<<<<<<< HEAD\n" + whole + "=======\n" + head + tail + ">>>>>>> topic\n", true},
		{"conflict in prose", "<<<<<<< HEAD\n=======\nNotes\n>>>>>>> topic\n", false},
		{"prose that quotes one", "For example:\n" + whole, false},
		{"other JSON", `{"version": 1, "name": "web"}`, false},
		{"another tool's findings", `{"version": 1, "findings": [{"id": 7}]}`, false},
		{"report", `{"version": 1, "findings": [], "errors": []}`, false},
	} {
		name := filepath.Join(t.TempDir(), "file")
		if err := os.WriteFile(name, []byte(test.text), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := CheckReplaceable(name); (err == nil) != test.replaceable {
			t.Errorf("%s: got %v, want replaceable=%t", test.name, err, test.replaceable)
		}
	}
}
