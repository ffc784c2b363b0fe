// Package cast has the shapes in which checked conversions are commonly written.
package cast

import (
	"errors"
	"math"
)

var ErrOverflow = errors.New("overflow")

type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

type Signed interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64
}

func Convert[To, From Integer](v From) (To, error) {
	out := To(v)
	if From(out) != v || (out < 0) != (v < 0) {
		return 0, ErrOverflow
	}
	return out, nil
}

func Must[To, From Integer](v From) To {
	out, err := Convert[To](v)
	if err != nil {
		panic(err)
	}
	return out
}

func IntToUint16(v int) (uint16, error) {
	if v < 0 || v > math.MaxUint16 {
		return 0, ErrOverflow
	}
	return uint16(v), nil
}

func ToInt8[T Signed](v T) (int8, error) {
	if int64(v) < math.MinInt8 || int64(v) > math.MaxInt8 {
		return 0, ErrOverflow
	}
	return int8(v), nil
}

func ToUint32[T Integer](v T) (uint32, error) {
	if v < 0 {
		return 0, ErrOverflow
	}
	if uint64(v) > math.MaxUint32 {
		return 0, ErrOverflow
	}
	return uint32(v), nil
}

func atMost[T Integer](v T, limit uint64) error {
	if v > 0 && uint64(v) > limit {
		return ErrOverflow
	}
	return nil
}

func notNegative[T Integer](v T) error {
	if v < 0 {
		return ErrOverflow
	}
	return nil
}

func ToUint8[T Integer](v T) (uint8, error) {
	if err := notNegative(v); err != nil {
		return 0, err
	}
	if err := atMost(v, math.MaxUint8); err != nil {
		return 0, err
	}
	return uint8(v), nil
}

func AnyToUint(v any) (uint, bool) {
	switch v := v.(type) {
	case int:
		if v >= 0 {
			return uint(v), true
		}
	case int8:
		if v >= 0 {
			return uint(v), true
		}
	case uint16:
		return uint(v), true
	}
	return 0, false
}

func Saturate(v int64) int32 {
	switch {
	case v > math.MaxInt32:
		return math.MaxInt32
	case v < math.MinInt32:
		return math.MinInt32
	}
	return int32(v)
}

func FromFloat(f float64) (int32, error) {
	if math.IsNaN(f) || f < math.MinInt32 || f > math.MaxInt32 {
		return 0, ErrOverflow
	}
	return int32(f), nil
}
