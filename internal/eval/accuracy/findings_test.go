package accuracy

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestFindingCounts runs the command, so that it counts what a user would see.
func TestFindingCounts(t *testing.T) {
	skipUnlessMeasuring(t)
	binary := filepath.Join(t.TempDir(), "intlint.exe")
	if out, err := exec.Command("go", "build", "-o", binary, "github.com/intlint/intlint/cmd/intlint").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, run := range []struct {
		name  string
		flags []string
		rule  string // the only one counted, if set
		most  int
	}{
		{name: "default", most: 55},
		{name: "strict-lossycast", flags: []string{"--strict=lossycast"}, rule: "lossycast", most: 1100},
	} {
		byRule := map[string]int{}
		var lines []string
		for _, f := range lintStandard(t, binary, run.flags) {
			if !strings.Contains(filepath.ToSlash(f.File), "/src/vendor/") && (run.rule == "" || f.Rule == run.rule) {
				byRule[f.Rule]++
				lines = append(lines, fmt.Sprintf("%s:%d: %s [%s]\n", f.File, f.Line, f.Message, f.Evidence))
			}
		}
		t.Logf("%s: %d findings outside vendor, by rule %v", run.name, len(lines), byRule)
		saveList(t, "findings-"+run.name+".txt", lines)
		if len(lines) > run.most {
			t.Errorf("%s: want at most %d findings", run.name, run.most)
		}
	}
}

type printedFinding struct {
	Rule, Evidence, File, Message string
	Line                          int
}

func lintStandard(t *testing.T, binary string, flags []string) []printedFinding {
	cmd := exec.Command(binary, append(flags, "--no-cache", "--format=json", "std")...)
	cmd.Dir, cmd.Stderr = t.TempDir(), os.Stderr // No configuration file applies there.
	out, err := cmd.Output()
	const foundSomething = 1
	if err != nil && cmd.ProcessState.ExitCode() != foundSomething {
		t.Fatal(err)
	}
	var report struct{ Findings []printedFinding }
	if err := json.Unmarshal(out, &report); err != nil {
		t.Fatal(err)
	}
	return report.Findings
}
