package contracts

// next: Text is not an integer
//
//intlint:range 0..9
type Text string

// next: Same is an alias
//
//intlint:range 0..9
type Same = int

// next: 256 is outside 0..255
//
//intlint:range 0..256
type Octet uint8

// next: Missing is not an integer constant
//
//intlint:range 0..Missing
type Unknown int

// next: does not import math
//
//intlint:range 0..math.MaxInt8
type Unimported int

// next: the range 9..1 is empty
//
//intlint:range MaxLevel..1
type Empty int

// next: no parameter or result named m
//
//intlint:range m 0..
func Misnamed(n int) {}
