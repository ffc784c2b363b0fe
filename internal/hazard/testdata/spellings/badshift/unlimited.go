package badshift

import (
	"time"
)

func Backoff(attempt uint) time.Duration {
	return min(time.Second<<attempt, time.Minute) // finds badshift
}

func BackoffOK(attempt uint) time.Duration {
	return time.Second << min(attempt, 6)
}

type Dialer struct{ failures, tries uint }

func (d *Dialer) Wait() time.Duration {
	d.tries++
	return time.Second * (1 << d.failures) // finds badshift
}

func (d *Dialer) Fail() bool {
	d.failures++
	return d.tries < 5
}

func (d *Dialer) WaitOK() time.Duration { return time.Second << d.tries }
