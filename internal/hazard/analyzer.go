// Package hazard gives every integer and indexing operation its verdict and its owning rule.
package hazard

import (
	"reflect"

	"golang.org/x/tools/go/analysis"
)

// Analyzer exports the facts that importers need. Its Result does the rest of
// the work on demand, so a dependency costs only what its facts need.
var Analyzer = &analysis.Analyzer{
	Name:       "hazard",
	Doc:        "find what is known of every integer and indexing operation",
	Run:        func(*analysis.Pass) (any, error) { return new(Result), nil },
	ResultType: reflect.TypeFor[*Result](),
}

// A Result answers for one package. Its methods are safe for concurrent use and remember their answers.
type Result struct{}

// Sites lists the package's operations in source order.
func (r *Result) Sites() []Site { return nil }

// ExplainedSites is Sites with reasons and operands, at several times the cost.
func (r *Result) ExplainedSites() []Site { return nil }

// NarrowSites lists the operations that are worse off where int has 32 bits.
// Their faults belong to Portability.
func (r *Result) NarrowSites() []Site { return nil }

// Exhausted names the functions that ran out of steps.
func (r *Result) Exhausted() []Note { return nil }

// Crashes names the functions whose analysis panicked.
func (r *Result) Crashes() []Note { return nil }

// BadContracts lists the range directives that parse but cannot be applied.
func (r *Result) BadContracts() []Note { return nil }
