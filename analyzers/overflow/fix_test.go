package overflow

import (
	"testing"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite/rewritetest"
)

func TestWidening(t *testing.T) {
	s := rewritetest.Suite{Suggest: suggestFix, Fault: site.Fault{Failure: site.WrapsBeforeWiden}, Declarations: `
		type Size int64
		type box struct{ n uint32 }
		func (Size) Print() {}
		const untyped, typed = 4, uint32(8)
		var a, b, c uint32
		var i, j int32
		var wide uint64
		var xs []uint16`}

	s.Fixes(t, `_ = uint64(«a * b»)`, `_ = uint64(a) * uint64(b)`)
	s.Fixes(t, `_ = int(«xs[0] + xs[1]»)`, `_ = int(xs[0]) + int(xs[1])`)
	s.Fixes(t, `_ = uint64((«a * b»))`, `_ = uint64(a) * uint64(b)`)
	s.Fixes(t, `_ = uint64(«a*b» + c)`, `_ = uint64(a)*uint64(b) + uint64(c)`)
	s.Fixes(t, `_ = uint64(«a*b + c»)`, `_ = uint64(a)*uint64(b) + uint64(c)`)
	s.Fixes(t, `_ = uint64(«a*b» / c)`, `_ = uint64(a)*uint64(b) / uint64(c)`)
	s.Fixes(t, `_ = uint64((«a+b») >> 1)`, `_ = (uint64(a)+uint64(b)) >> 1`)
	s.Fixes(t, `_ = uint64(«(a-b) * c»)`, `_ = uint64(a-b) * uint64(c)`)
	s.Fixes(t, `_ = int64(«i*j» - i)`, `_ = int64(i)*int64(j) - int64(i)`)
	s.Fixes(t, `_ = uint64(«a * untyped» * -(-2))`, `_ = uint64(a) * untyped * -(-2)`)
	s.Fixes(t, `_ = uint64(«a * (typed + 1)»)`, `_ = uint64(a) * uint64(typed + 1)`)
	s.Fixes(t, `_ = uint64(«a + 1<<b»)`, `_ = uint64(a) + uint64(1)<<b`)
	s.Fixes(t, `_ = wide / uint64(«a*b»)`, `_ = wide / (uint64(a)*uint64(b))`)
	s.Fixes(t, `_ = wide + uint64(«a*b»)`, `_ = wide + uint64(a)*uint64(b)`)
	s.Fixes(t, `_ = -Size(«i + j»)`, `_ = -(Size(i) + Size(j))`)
	s.Fixes(t, `Size(«i + j»).Print()`, `(Size(i) + Size(j)).Print()`)
	s.Fixes(t, `_ = uint64(«a /* rows */ * b» /* columns */)`, `_ = uint64(a) /* rows */ * uint64(b) /* columns */`)
	s.Fixes(t, "_ = uint64(\n«a * // rows\nb»,\n)", "_ = uint64(a) * // rows\nuint64(b)")
	s.Fixes(t, `if uint64(«box{a}.n * b») > wide {}`, `if uint64(box{a}.n) * uint64(b) > wide {}`)
	s.Fixes(t, `_ = 1-int64(«-2*i»)`, `_ = 1-(-2*int64(i))`)
	s.Fixes(t, `_ = uint64(«a*b» + uint32(len(xs)))`, `_ = uint64(a)*uint64(b) + uint64(uint32(len(xs)))`)
	s.Fixes(t, `type uint64 int64; _ = uint64(«i * j»)`, `type uint64 int64; _ = uint64(i) * uint64(j)`)

	// An untyped constant that is shifted would take the wide type.
	s.Leaves(t, `_ = uint64(«a * ^(1 << b)»)`)
	s.Leaves(t, `_ = uint64(«a * (1<<b - 1)»)`)
	s.Leaves(t, `_ = int64(«i * -(1 << b)»)`)

	// The narrow arithmetic is right because it wraps.
	s.Leaves(t, `_ = uint64(«a - b + c»)`)
	s.Leaves(t, `_ = uint64(«a*b» + -c)`)
	s.Leaves(t, `_ = uint64(«a + uint32(i)*4»)`)
	s.Leaves(t, `_ = uint64(«a*b» + 0xffffffff)`)
	s.Leaves(t, `_ = uint64(«(a<<5 | a>>27) + b»)`)
	s.Leaves(t, `_ = uint64((«a<<8 + b») >> 8)`)
	s.Leaves(t, `_ = int64(«int32(xs[0])<<16 + i»)`)

	s.Leaves(t, `_ = int((«a + b») / 0x80000000)`) // would not compile for 32 bits
	s.Leaves(t, `uint64 := func(uint32) int { return 0 }; _ = uint64(«a * b»)`)
	s.Leaves(t, "_ = uint64( // cells\n«a * b»)")
	s.Leaves(t, `n := «a * b»; _ = uint64(n)`)
	s.Leaves(t, `_ = uint64(«a * b» * c)`) // too large even then
	s.Leaves(t, `_ = int64(«a * b»)`)      // could turn negative
	s.Leaves(t, `_ = uint64(«i * j»)`)
	s.Leaves(t, `_ = uint64(«a*b» - c)`)
	s.Leaves(t, `_ = uint64(«a*b» & c)`)
	s.Leaves(t, `_ = uint64(c << («a + b»))`)
	s.Leaves(t, `_ = uint64(min(«a*b», c))`)
	s.Leaves(t, `_ = uint16(«a * b»)`)
	s.Leaves(t, `_ = float64(«a * b»)`)

	s.Fault.Failure = site.WrapsInGuard
	s.Leaves(t, `_ = uint64(«a * b»)`)
}
