package fuzz

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestQueueLeavesTimeForTheLast(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const count, overrun = 20, 150 * time.Millisecond
		q := &queue{deadline: time.Now().Add(count * time.Second), ends: make([]time.Time, 1)}
		for i := range count {
			q.campaigns = append(q.campaigns, &campaign{weight: 100 / (i + 1)})
		}
		for i := range count {
			c, share := q.next(0)
			if c == nil || share < leastShare {
				t.Fatalf("campaign %d gets %s", i, share)
			}
			time.Sleep(share + overrun)
		}
		if late := time.Since(q.deadline); late < 0 || late > overrun {
			t.Errorf("the last ends %s after the deadline", late)
		}
	})
}
