package badshift

import (
	"testing"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite/rewritetest"
)

func TestWidening(t *testing.T) {
	s := rewritetest.Suite{Suggest: suggestFix, Declarations: `var b []byte; var n uint32; var signed int8`}
	for _, s.Fault.Failure = range []site.Failure{site.WrapsBeforeWiden, site.ShiftsOut} {
		s.Fixes(t, `_ = uint64(«n << 12»)`, `_ = uint64(n) << 12`)
		s.Fixes(t, `_ = uint16(«b[0]<<8» | b[1])`, `_ = uint16(b[0])<<8 | uint16(b[1])`)
		s.Fixes(t, `_ = uint16(«b[0]<<8») | uint16(b[1])`, `_ = uint16(b[0])<<8 | uint16(b[1])`)
		s.Fixes(t, `_ = uint64(«uint32(1) << n»)`, `_ = uint64(1) << n`)
		s.Fixes(t, `_ = int(«(b[0] & 0x7f) << 8»)`, `_ = int(b[0] & 0x7f) << 8`)

		s.Leaves(t, `_ = «b[0] << 8»`)
		s.Leaves(t, `_ = uint16(«b[0] << 16»)`)
		s.Leaves(t, `_ = uint16(«b[0] << 1000»)`)
		s.Leaves(t, `_ = uint16(«b[0] >> 8»)`)
		s.Leaves(t, `_ = uint16(«b[0] << 4» >> 4)`)
		s.Leaves(t, `_ = int32(«signed<<8» | signed)`)
		s.Leaves(t, `«n <<= 32»`)
	}
}
