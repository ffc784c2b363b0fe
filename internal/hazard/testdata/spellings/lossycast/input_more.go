package lossycast

import (
	"encoding/binary"
	"math"
	"strconv"
)

type FormOK struct{ guests int }

func (f *FormOK) Fill(text string) {
	n, err := strconv.Atoi(text)
	if err == nil && n >= 0 && n < 50 {
		f.guests = n
	}
}

func (f *FormOK) GuestsOK() uint8 {
	return uint8(f.guests)
}

type RatioOK float64

func PercentOK(text string) uint8 {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0
	}
	r := RatioOK(f)
	if ok := r >= 0 && r <= 1; !ok {
		return 0
	}
	return uint8(r * 100)
}

func Reading(raw [8]byte) int32 {
	f := math.Float64frombits(binary.BigEndian.Uint64(raw[:]))
	return int32(f) // finds lossycast
}
