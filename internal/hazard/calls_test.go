package hazard_test

import (
	"testing"

	"github.com/intlint/intlint/internal/hazard"
)

func TestVerdictsOfCalls(t *testing.T) {
	pkg := example(t, "calls")
	wanted := marks(pkg, "// is ")
	for _, site := range pkg.Result.Sites() {
		at := lineOf(pkg, site.Node.Pos())
		if want, ok := wanted[at]; ok && site.Kind == hazard.Call {
			if got := site.Verdict.String(); got != want {
				t.Errorf("%s:%d is %s, want %s", at.file, at.number, got, want)
			}
			delete(wanted, at)
		}
	}
	for at := range wanted {
		t.Errorf("%s:%d has no call with a verdict", at.file, at.number)
	}
}
