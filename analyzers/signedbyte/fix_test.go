package signedbyte

import (
	"testing"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite/rewritetest"
)

func TestMask(t *testing.T) {
	s := rewritetest.Suite{Suggest: suggestFix, Fault: site.Fault{Failure: site.SignExtends}, Declarations: `
		var b []int8
		var word uint32
		var half int16`}

	s.Fixes(t, `word |= «uint32(b[0])»`, `word |= uint32(b[0]) & 0xff`)
	s.Fixes(t, `_ = word<<8 | «uint32(b[0])»`, `_ = word<<8 | uint32(b[0])&0xff`)
	s.Fixes(t, `_ = word | «uint32(b[0])»<<8`, `_ = word | (uint32(b[0])&0xff)<<8`)
	s.Fixes(t, `_ = word * «uint32(b[0])»`, `_ = word * (uint32(b[0])&0xff)`)
	s.Fixes(t, `_ = ^«int16(b[0])»`, `_ = ^(int16(b[0])&0xff)`)

	s.Leaves(t, `_ = «uint32(half)»`)
	s.Leaves(t, `_ = «uint8(b[0])»`)
	s.Leaves(t, `_ = «float64(b[0])»`)
	s.Leaves(t, `_ = «b[0] >> 4»`)

	s.Fault.Failure = site.NegativeIndex
	s.Leaves(t, `_ = «uint32(b[0])»`)
}
