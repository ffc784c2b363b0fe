package interval

// A Range is the integers from Lo to Hi inclusive. It is empty when Hi < Lo.
// An infinite end means that there is no bound on that side.
type Range struct{ Lo, Hi Int }

// The largest and the smallest range.
var (
	Everything = Range{NegInf, PosInf}
	Nothing    = Range{PosInf, NegInf}
)

var (
	negatives = Range{NegInf, Of(-1)}
	naturals  = Range{Int{}, PosInf}
	positives = Range{Of(1), PosInf}
)

// Point returns the range that holds only x.
func Point(x Int) Range { return Range{x, x} }

// Between returns the range lo..hi.
func Between(lo, hi int64) Range { return Range{Of(lo), Of(hi)} }

// IsEmpty reports whether r has no member.
func (r Range) IsEmpty() bool { return r.Hi.Less(r.Lo) }

// IsPoint reports whether r has exactly one member.
func (r Range) IsPoint() bool { return r.Lo == r.Hi && !r.Lo.IsInf() }

// Has reports whether x is a member of r.
func (r Range) Has(x Int) bool { return r.Lo.LessEq(x) && x.LessEq(r.Hi) }

// Within reports whether every member of r is one of s.
func (r Range) Within(s Range) bool { return s.Lo.LessEq(r.Lo) && r.Hi.LessEq(s.Hi) || r.IsEmpty() }

// Meet returns the members that r and s share.
func (r Range) Meet(s Range) Range {
	shared := Range{Max(r.Lo, s.Lo), Min(r.Hi, s.Hi)}
	if shared.IsEmpty() {
		return Nothing
	}
	return shared
}

// Join returns the smallest range that holds both r and s.
func (r Range) Join(s Range) Range {
	switch {
	case r.IsEmpty():
		return s
	case s.IsEmpty():
		return r
	}
	return Range{Min(r.Lo, s.Lo), Max(r.Hi, s.Hi)}
}

// Align pulls both ends of r in to members of s.
func (r Range) Align(s Stride) Range {
	switch {
	case s.Mod == 0:
		return r.Meet(Point(Of(s.Rem)))
	case s.Mod == 1 || r.IsEmpty():
		return r
	}
	aligned := r
	if !r.Lo.IsInf() {
		aligned.Lo = r.Lo.Plus(Of(s.Rem).Plus(-r.Lo.Mod(s.Mod)).Mod(s.Mod))
	}
	if !r.Hi.IsInf() {
		aligned.Hi = r.Hi.Plus(-Of(r.Hi.Mod(s.Mod)).Sub(Of(s.Rem)).Mod(s.Mod))
	}
	return r.Meet(aligned)
}

// String returns r as "0..255", or "empty".
func (r Range) String() string {
	if r.IsEmpty() {
		return "empty"
	}
	return r.Lo.String() + ".." + r.Hi.String()
}

// anchored replaces a lower end of +inf, or an upper end of -inf, by the
// furthest finite value. Such an end is a real bound that saturated; left
// sticky, it would exclude the values that a later operation brings back.
func (r Range) anchored() Range {
	if r.Lo.hi == infiniteHi {
		r.Lo = maxFinite
	}
	if r.Hi == NegInf {
		r.Hi = minFinite
	}
	return r
}
