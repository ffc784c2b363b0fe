package underflow

import (
	"testing"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite/rewritetest"
)

func TestComparingTheOperands(t *testing.T) {
	s := rewritetest.Suite{Suggest: suggestFix, Fault: site.Fault{Failure: site.DifferenceTested}, Declarations: `
		const slack = 0
		type box struct{ n uint }
		type flag bool
		func next() uint { return 0 }
		var a, b, c uint`}

	s.Fixes(t, `_ = «a-b» > 0`, `_ = a > b`)
	s.Fixes(t, `_ = «a-b» >= 0`, `_ = a >= b`)
	s.Fixes(t, `_ = «a-b» < 0`, `_ = a < b`)
	s.Fixes(t, `_ = «a-b» <= 0`, `_ = a <= b`)
	s.Fixes(t, `_ = 0 < «a-b»`, `_ = a > b`)
	s.Fixes(t, `_ = (0) >= («a-b»)`, `_ = a <= b`)
	s.Fixes(t, `_ = c > 1 && !(«a+c-b*2» > 0)`, `_ = c > 1 && !(a+c > b*2)`)
	s.Fixes(t, `_ = «a /* have */ - /* need */ b» > /* none */ 0`, `_ = a /* have */ /* need */ > b /* none */`)
	s.Fixes(t, `if («[]uint{a}[0] - b») > 0 {}`, `if []uint{a}[0] > b {}`)
	s.Fixes(t, `if («box{a}.n - b») > 0 {}`, `if (box{a}.n > b) {}`)
	s.Fixes(t, `for («a - box{b}.n») > 0 {}`, `for (a > box{b}.n) {}`)
	s.Fixes(t, `switch («box{a}.n - b») > 0 {}`, `switch (box{a}.n > b) {}`)
	s.Fixes(t, `_ = func() bool { return(«a-b») > 0 }`, `_ = func() bool { return (a > b) }`)
	s.Fixes(t, `var _ flag = 0 < «next()-next()»`, `var _ flag = next() > next()`)

	s.Leaves(t, `_ = «a-(b-c)» > 0`)
	s.Leaves(t, `_ = «a - -b» > 0`)
	s.Leaves(t, "_ = «a - // have\nb» > 0")
	s.Leaves(t, `_ = «a-b» > 1`)
	s.Leaves(t, `_ = «a-b» > slack`)
	s.Leaves(t, `_ = «a-b» != 0`)
	s.Leaves(t, `_ = «a-b-c» > 0`)
	s.Leaves(t, `_ = «a-b»+c > 0`)
	s.Leaves(t, `_ = max(«a-b», 0)`)
	s.Leaves(t, `if d := «a-b»; d > 0 {}`)
	s.Leaves(t, `«a -= b»`)

	s.Fault.Failure = site.WrapsBelowZero
	s.Leaves(t, `_ = «a-b» > 0`)
}
