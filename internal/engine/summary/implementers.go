package summary

import (
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/spec"
)

// describeByImplementer gives a call through an interface the evidence that one of the package's own
// methods yields. It proves nothing: the last case stands for every other implementation.
func (p *Package) describeByImplementer(receiver types.Type, method *types.Func) *spec.Func {
	iface, ok := receiver.Underlying().(*types.Interface)
	if !ok || method.Pkg() != p.Pass.Pkg || method.Signature().Results().Len() == 0 {
		return nil
	}
	for _, f := range p.methods[method.Name()] {
		if f.inTest || f.SSA.TypeParams().Len() > 0 || !types.Implements(f.SSA.Signature.Recv().Type(), iface) {
			continue
		}
		f.summarise()
		var cases []spec.Case
		for _, c := range f.Spec.Cases {
			if slices.ContainsFunc(c.Origins, func(o spec.ResultOrigin) bool { return o.Origin.Source == spec.Decoded }) {
				cases = append(cases, aboutResults(c))
			}
		}
		if len(cases) > 0 {
			return &spec.Func{Effects: spec.Effects{Anything: true, Varies: true}, Cases: append(cases, spec.Case{}), Approximate: true}
		}
	}
	return nil
}

// aboutResults drops what a case says of inputs. A result that they limit is no longer known to reach its top.
func aboutResults(c spec.Case) spec.Case {
	kept := spec.Case{Origins: slices.Clone(c.Origins)}
	for _, r := range c.Holds {
		if !slices.ContainsFunc(r.Terms, func(t spec.Term) bool { return !t.Var.Result }) {
			kept.Holds = append(kept.Holds, r)
			continue
		}
		for _, t := range r.Terms {
			if at := slices.IndexFunc(kept.Origins, func(o spec.ResultOrigin) bool { return o.Var == t.Var }); at >= 0 && t.Coef < 0 && r.Is == spec.AtLeast {
				kept.Origins[at].Origin.LowOnly = true
			} else if at >= 0 {
				kept.Origins = slices.Delete(kept.Origins, at, at+1)
			}
		}
	}
	return kept
}
