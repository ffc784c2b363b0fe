package check

// These do the whole operation. They serve where an operand cannot be evaluated twice, as in f()[i].

// At is &s[i].
func At[S ~[]E, E any, I Integer](id int, s S, i I) *E { return &s[Index(id, i, len(s))] }

// From is s[low:].
func From[S ~[]E, E any, L Integer](id int, s S, low L) S { return s[SliceFrom(id, low, len(s)):] }

// Between is s[low:high].
func Between[S ~[]E, E any, L, H Integer](id int, s S, low L, high H) S {
	return s[low:SliceTo(id, low, high, cap(s))]
}

// TextAt is s[i].
func TextAt[S ~string, I Integer](id int, s S, i I) byte { return s[Index(id, i, len(s))] }

// TextFrom is s[low:].
func TextFrom[S ~string, L Integer](id int, s S, low L) S { return s[SliceFrom(id, low, len(s)):] }

// TextBetween is s[low:high].
func TextBetween[S ~string, L, H Integer](id int, s S, low L, high H) S {
	return s[low:SliceTo(id, low, high, len(s))]
}
