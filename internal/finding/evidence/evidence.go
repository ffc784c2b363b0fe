// Package evidence names the kinds of reason for believing that a bad value arrives.
package evidence

// A Kind is the value of a finding's evidence field.
type Kind string

const (
	None         Kind = "none"
	WrongGuard   Kind = "wrong-guard"
	HalfGuard    Kind = "half-guard"
	SiblingGuard Kind = "sibling-guard"
	Decoded      Kind = "decoded"
	Parsed       Kind = "parsed"
	Hash         Kind = "hash"
	Shape        Kind = "shape"
	Sentinel     Kind = "sentinel"
	Constant     Kind = "constant"
	EmptyInput   Kind = "empty-input"
	Param        Kind = "param"
	Field        Kind = "field"

	// LostProof is an operation that was proven safe at the merge base.
	LostProof Kind = "lost-proof"

	// These are executions.
	Test Kind = "test"
	Fuzz Kind = "fuzz"
)
