package summary

import (
	"cmp"
	"slices"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A draft is a case whose relations are all inequalities or disequalities, so that cases can be merged.
type draft struct {
	spec.Case

	// outcome is alike for cases that a caller's test of a flag or a sentinel cannot tell apart.
	outcome string
}

const (
	maxDrafts = 32
	maxCases  = 6
)

func compareTerms(a, b spec.Term) int {
	rank := func(v spec.Var) int {
		if v.Result {
			return 3*(maxInputs+v.Index) + int(v.Measure)
		}
		return 3*v.Index + int(v.Measure)
	}
	return cmp.Compare(rank(a.Var), rank(b.Var))
}

func (c *draft) find(r spec.Relation) int {
	return slices.IndexFunc(c.Holds, func(held spec.Relation) bool {
		return held.Is == r.Is && slices.Equal(held.Terms, r.Terms) && (r.Is != spec.Differs || held.Const == r.Const)
	})
}

// add keeps the stronger of two relations with the same terms.
func (c *draft) add(r spec.Relation) {
	switch at := c.find(r); {
	case at < 0:
		c.Holds = append(c.Holds, r)
	case r.Const.Less(c.Holds[at].Const) || r.Const == c.Holds[at].Const && r.Checked:
		c.Holds[at] = r
	}
}

func (c *draft) equate(result spec.Var, value spec.Relation) {
	value.Terms = append(value.Terms, spec.Term{Var: result, Coef: -1})
	c.add(value)
	c.add(value.Negated())
}

// absorb weakens a case until it covers another as well.
func (c *draft) absorb(other *draft) {
	var shared []spec.Relation
	for _, r := range c.Holds {
		if at := other.find(r); at >= 0 {
			r.Const = interval.Max(r.Const, other.Holds[at].Const)
			r.Checked = r.Checked && other.Holds[at].Checked
			shared = append(shared, r)
		}
	}
	// A constant is no longer known to occur once the conditions for it are lost.
	origins := slices.DeleteFunc(slices.Clone(c.Origins), func(o spec.ResultOrigin) bool {
		return o.Origin.Source == spec.Constant || !c.covers(other, o) && !slices.ContainsFunc(other.Origins, func(p spec.ResultOrigin) bool {
			return p.Var == o.Var && p.Origin.Source == o.Origin.Source && (o.Origin.LowOnly || !p.Origin.LowOnly)
		})
	})
	for _, o := range other.Origins {
		if other.covers(c, o) && !slices.ContainsFunc(origins, func(p spec.ResultOrigin) bool { return p.Var == o.Var }) {
			origins = append(origins, o)
		}
	}
	c.Holds, c.Origins = shared, origins
}

// covers reports whether data takes a result through every value that another case allows it.
func (c *draft) covers(other *draft, o spec.ResultOrigin) bool {
	return o.Origin.Source.IsData() && !slices.ContainsFunc(c.Holds, func(r spec.Relation) bool {
		at := other.find(r)
		return slices.ContainsFunc(r.Terms, func(t spec.Term) bool { return t.Var == o.Var }) && (at < 0 || r.Const.Less(other.Holds[at].Const))
	})
}

func (d *deriver) addCase(c draft) {
	if d.cases = append(d.cases, c); len(d.cases) > maxDrafts {
		d.mergeCases()
	}
}

// mergeCases merges the cases with the same outcome, and all of them if there are still too many.
func (d *deriver) mergeCases() {
	d.lossy = true
	var merged []draft
	for _, c := range d.cases {
		if at := slices.IndexFunc(merged, func(m draft) bool { return m.outcome == c.outcome }); at >= 0 {
			merged[at].absorb(&c)
		} else {
			merged = append(merged, c)
		}
	}
	for len(merged) > maxCases {
		last := len(merged) - 1
		merged[last-1].absorb(&merged[last])
		merged = merged[:last]
	}
	d.cases = merged
}

func (d *deriver) finalCases() []spec.Case {
	if len(d.cases) > maxCases {
		d.mergeCases()
	}
	var cases []spec.Case
	informs := false
	for _, c := range d.cases {
		final := spec.Case{Origins: c.Origins}
		for i, r := range c.Holds {
			// Two inequalities that meet are an equation, which a caller can substitute.
			opposite := r.Negated()
			if at := c.find(opposite); at >= 0 && r.Is == spec.AtLeast && c.Holds[at].Const == opposite.Const {
				if r.Is = spec.Equal; at < i {
					continue
				}
			}
			informs = informs || r.HasResult() || len(d.cases) == 1 || r.Checked && d.refuses()
			final.Holds = append(final.Holds, r)
		}
		informs = informs || len(c.Origins) > 0
		if len(final.Holds)+len(final.Origins) == 0 {
			return nil // this way of returning covers all the others
		}
		cases = append(cases, final)
	}
	if !informs {
		return nil
	}
	return cases
}
