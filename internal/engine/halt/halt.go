// Package halt lets a driver stop an analysis in the middle of a package, for which go/analysis has no means.
//
// The stop is a panic, so that no stage has to pass an error up. A driver that offers
// a Poll must therefore discard all that comes of a pass once the Poll has failed.
package halt

import "golang.org/x/tools/go/analysis"

// A Poll says why the analysis should stop, or returns nil. Once it has failed, it always does.
type Poll func() error

// key stands for the Poll among the results that a pass is given. It never runs.
var key = &analysis.Analyzer{Name: "halt"}

// Offer makes p the Poll of a pass.
func (p Poll) Offer(pass *analysis.Pass) { pass.ResultOf[key] = p }

// Of gives the Poll of a pass, which is nil under a driver that offers none.
func Of(pass *analysis.Pass) Poll {
	p, _ := pass.ResultOf[key].(Poll)
	return p
}

// Check panics if the analysis should stop.
func (p Poll) Check() {
	if p == nil {
		return
	}
	if err := p(); err != nil {
		panic(err)
	}
}
