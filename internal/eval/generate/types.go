package generate

import (
	"slices"
	"strconv"

	"github.com/intlint/intlint/internal/engine/interval"
)

// An intType is an integer type as a program spells it.
type intType struct {
	name string
	interval.Range
}

func machine(name string, bits uint8, signed bool) intType {
	return intType{name, interval.Type{Bits: bits, Signed: signed}.Range()}
}

var (
	plainInt = machine("int", strconv.IntSize, true)
	byteType = machine("uint8", 8, false)

	intTypes = []intType{
		plainInt, machine("int8", 8, true), machine("int16", 16, true), machine("int32", 32, true), machine("int64", 64, true),
		byteType, machine("uint16", 16, false), machine("uint32", 32, false), machine("uint64", 64, false),
		machine("uint", strconv.IntSize, false), machine("uintptr", strconv.IntSize, false),
		machine("Small", 8, false), machine("Offset", 32, true),
	}

	// typeParam has the constants that are valid for every integer type.
	typeParam = intType{"T", interval.Between(0, 127)}
)

func intTypeNamed(name string) intType {
	i := slices.IndexFunc(intTypes, func(t intType) bool { return t.name == name })
	if i < 0 {
		panic("no integer type is named " + name)
	}
	return intTypes[i]
}
