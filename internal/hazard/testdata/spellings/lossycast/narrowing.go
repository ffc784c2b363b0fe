package lossycast

import (
	"encoding/binary"
	"io"
	"math"

	"example.com/spellings/depot"
)

func Tune(o Offset) Channel {
	return Channel(o) // finds lossycast
}

func TuneOK(o Offset) Channel {
	if 0 > o || 255 < o {
		return 0
	}
	return Channel(o)
}

func Sample(v int64) Short {
	return Short(v) // finds lossycast
}

func SampleOK(v int64) Short {
	if !(v >= math.MinInt16 && v <= math.MaxInt16) {
		return 0
	}
	return Short(v)
}

func Shrink[T Wide](v T) int32 {
	return int32(v) // finds lossycast
}

func ShrinkOK[T Wide](v T) int32 {
	if v < math.MinInt32 || v > math.MaxInt32 {
		return 0
	}
	return int32(v)
}

func Volume(v int) uint8 {
	switch {
	case v > 11:
		return 11
	}
	return uint8(v) // finds lossycast
}

func VolumeOK(v int) uint8 {
	switch {
	case v > 11:
		return 11
	case v < 0:
		return 0
	}
	return uint8(v)
}

func Opacity(v int) uint8 {
	fits := v >= 0 && v <= 256
	if fits {
		return uint8(v) // finds lossycast
	}
	return 0
}

func OpacityOK(v int) uint8 {
	fits := v >= 0 && v <= 255
	if fits {
		return uint8(v)
	}
	return 0
}

func Pitch(v int) uint8 {
	if v < 0 {
		goto rest
	}
	if v > 1000 {
		goto rest
	}
	return uint8(v) // finds lossycast
rest:
	return 0
}

func PitchOK(v int) uint8 {
	if v < 0 {
		goto rest
	}
	if v > 127 {
		goto rest
	}
	return uint8(v)
rest:
	return 0
}

func Dimmer() func(int) Channel {
	return func(v int) Channel {
		return Channel(v) // finds lossycast
	}
}

func DimmerOK() func(int) Channel {
	return func(v int) Channel {
		return Channel(min(255, max(0, v)))
	}
}

func Gain(v int) int8 {
	if !depot.Within(v, -128, 128) {
		return 0
	}
	return int8(v) // finds lossycast
}

func GainOK(v int) int8 {
	if !depot.Within(v, -128, 127) {
		return 0
	}
	return int8(v)
}

func Shade(v int) uint8 {
	return uint8(depot.Clamp(v, 0, 360)) // finds lossycast
}

func ShadeOK(v int) uint8 {
	return uint8(depot.Clamp(v, 0, 255))
}

func WriteSize(w io.Writer, body []byte) error {
	return binary.Write(w, binary.BigEndian, uint16(len(body))) // finds lossycast
}

func WriteSizeOK(w io.Writer, body []byte) error {
	if 0xFFFF < len(body) {
		return io.ErrShortWrite
	}
	return binary.Write(w, binary.BigEndian, uint16(len(body)))
}

func Berth(id uint64) uint16 {
	n := uint16(id) // finds lossycast
	if n >= 400 {
		return 0
	}
	return n
}

func BerthOK(id uint64) uint16 {
	if id >= 400 {
		return 0
	}
	n := uint16(id)
	return n
}

func Unsign(o Offset) uint64 {
	if o > 1e9 {
		return 0
	}
	return uint64(o) // finds lossycast
}

func UnsignOK(o Offset) uint64 {
	if o > 1e9 || o < 0 {
		return 0
	}
	return uint64(o)
}
