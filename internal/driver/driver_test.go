package driver_test

import (
	"testing"

	"github.com/intlint/intlint/internal/driver"
)

func TestFactsCrossPackages(t *testing.T) {
	p := newProject(t, threeLayers)
	p.expectTwice(threeLayersFindings...)
	p.CacheDir = ""
	equal(t, "analysed", p.expect(threeLayersFindings...).analysed, []string{"m/base", "m/mid", "m/side", "m/top"})
}

func TestOnlyRootsAreReported(t *testing.T) {
	p := newProject(t, threeLayers)
	p.Patterns = []string{"./top"}
	p.expectTwice(threeLayersFindings[2:]...)

	// mid is in the cache as a dependency, which must not pass for a clean root.
	p.Patterns = []string{"./mid"}
	equal(t, "analysed", p.expect(threeLayersFindings[0]).analysed, []string{"m/mid"})
}

func TestProgressCountsEveryPackage(t *testing.T) {
	p := newProject(t, threeLayers)
	calls := 0
	p.Progress = func(progress driver.Progress) {
		if calls++; progress.Done != calls || progress.Total != 4 {
			t.Errorf("call %d: %+v", calls, progress)
		}
	}
	if p.run(); calls != 4 {
		t.Errorf("%d calls, want 4", calls)
	}
}
