package driver

import "testing"

func TestPaceSuitsSmallAndLargeHeaps(t *testing.T) {
	for _, c := range []struct{ liveMB, leastGoalMB, mostGoalMB uint64 }{
		{4, 150, 200},
		{60, 150, 200},
		{150, 200, 230},
		{1000, 1200, 1300},
	} {
		if goal := c.liveMB + c.liveMB*uint64(growthFor(c.liveMB<<20, usualHeap))/100; goal < c.leastGoalMB || goal > c.mostGoalMB {
			t.Errorf("%d MB live are collected at %d MB, want %d to %d", c.liveMB, goal, c.leastGoalMB, c.mostGoalMB)
		}
	}
}
