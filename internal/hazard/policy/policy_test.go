package policy

import "testing"

// least gives the plainest attributes that a row matches, trying its alternatives in turn.
func least(m Match) []Attributes {
	all := []Attributes{{Traits: m.With, Form: m.Form}}
	all = vary(all, m.Harm, func(a *Attributes) *Harm { return &a.Harm })
	all = vary(all, m.Source, func(a *Attributes) *Source { return &a.Source })
	all = vary(all, m.Needs, func(a *Attributes) *Extreme { return &a.Needs })
	all = vary(all, m.Check, func(a *Attributes) *Check { return &a.Check })
	all = vary(all, m.Chooser, func(a *Attributes) *Chooser { return &a.Chooser })
	all = vary(all, m.Cost, func(a *Attributes) *Cost { return &a.Cost })
	return vary(all, m.Effect, func(a *Attributes) *Effect { return &a.Effect })
}

func vary[Set ~uint64](given []Attributes, anyOf Set, field func(*Attributes) *Set) []Attributes {
	if anyOf == 0 {
		return given
	}
	var varied []Attributes
	for bit := Set(1); bit != 0; bit <<= 1 {
		for _, a := range given {
			if *field(&a) = bit; anyOf&bit != 0 {
				varied = append(varied, a)
			}
		}
	}
	return varied
}

func TestEveryRowCanDecide(t *testing.T) {
	named := map[string]bool{}
	for i := range Table {
		row := &Table[i]
		if named[row.Name] || row.Reason == "" {
			t.Errorf("%s needs a name of its own, and a reason", row.Name)
		}
		named[row.Name] = true
		decides := false
		for _, a := range least(row.When) {
			decides = decides || Decide(a, "") == row
			if Decide(a, row.Name) == row {
				t.Errorf("%s decides although it is switched off", row.Name)
			}
		}
		if !decides {
			t.Errorf("earlier rows hide %s", row.Name)
		}
	}
}

func TestIgnoranceIsSilence(t *testing.T) {
	for _, a := range least(Match{Harm: outOfBounds | lossy | belowZero | overflow, Source: Unknown, Needs: number | length, Check: Unchecked}) {
		if row := Decide(a, ""); row.Reports() {
			t.Errorf("%s reports %v", row.Name, a.Words())
		}
	}
}

func TestEveryTraitHasABit(t *testing.T) {
	if len(traits) > 64 {
		t.Errorf("%d traits do not fit", len(traits))
	}
}
