package early

import (
	"math"
	"testing"
)

func TestFaultsRun(t *testing.T) {
	if Last != math.MaxUint || Before != math.MaxUint {
		t.Errorf("the differences are %d and %d", Last, Before)
	}
}
