package badshift

import (
	"errors"
	"io"
	"time"
)

func Varint(r io.ByteReader) (v uint64, err error) {
	for shift := 0; ; shift += 7 {
		b, err := r.ReadByte()
		if err != nil {
			return 0, err
		}
		v |= uint64(b&127) << shift // finds badshift
		if b < 128 {
			return v, nil
		}
	}
}

func VarintOK(r io.ByteReader) (v uint64, err error) {
	for shift := 0; shift < 64; shift += 7 {
		b, err := r.ReadByte()
		if err != nil {
			return 0, err
		}
		v |= uint64(b&127) << shift
		if b < 128 {
			return v, nil
		}
	}
	return 0, errors.New("too long")
}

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
