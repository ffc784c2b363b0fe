package fuzz

import (
	"math"
	"sync"
	"time"
)

// A queue shares out the time that is left as each campaign starts, so that one that overruns does not cost the last theirs.
type queue struct {
	mutex     sync.Mutex
	campaigns []*campaign // that have yet to start
	deadline  time.Time
	ends      []time.Time // when each lane is due to be free
}

const (
	smallShare = time.Second            // what each campaign gets while there is enough for all
	leastShare = 300 * time.Millisecond // below which a process would do little but start
)

// next gives nil when there is no campaign or no time left.
func (q *queue) next(lane int) (*campaign, time.Duration) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	now := time.Now()
	left := q.deadline.Sub(now)
	if len(q.campaigns) == 0 || left <= leastRun {
		return nil, 0
	}
	q.ends[lane] = now
	var unspent time.Duration
	for _, end := range q.ends {
		unspent += max(min(q.deadline.Sub(end), left), 0)
	}
	// The square root keeps one large package from starving the rest.
	claim := func(c *campaign) float64 { return math.Sqrt(float64(c.weight)) }
	claims := 0.0
	for _, c := range q.campaigns {
		claims += claim(c)
	}
	c, count := q.campaigns[0], time.Duration(len(q.campaigns))
	base := min(smallShare, unspent/count)
	share := base + time.Duration(float64(unspent-base*count)*claim(c)/claims)
	share = min(max(share, leastShare), left)
	q.campaigns, q.ends[lane] = q.campaigns[1:], now.Add(share)
	return c, share
}
