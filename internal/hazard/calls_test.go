package hazard_test

import (
	"testing"

	"github.com/intlint/intlint/internal/hazard/site"
)

func TestVerdictsOfCalls(t *testing.T) {
	pkg := example(t, "calls")
	wanted := marks(pkg, "// is ")
	for _, op := range pkg.Result.Sites() {
		at := lineOf(pkg, op.Node.Pos())
		if want, ok := wanted[at]; ok && op.Kind == site.Call {
			if got := op.Verdict.String(); got != want {
				t.Errorf("%s:%d is %s, want %s", at.file, at.number, got, want)
			}
			delete(wanted, at)
		}
	}
	for at := range wanted {
		t.Errorf("%s:%d has no call with a verdict", at.file, at.number)
	}
}
