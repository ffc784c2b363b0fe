package finding

import "github.com/intlint/intlint/internal/finding/verdict"

// A Site is one operation with its worst verdict.
type Site struct {
	Kind    string          `json:"kind"`
	Verdict verdict.Verdict `json:"verdict"`
	Position
	EndLine    int       `json:"endLine"`
	EndColumn  int       `json:"endColumn"`          // exclusive
	Lossless   bool      `json:"lossless,omitempty"` // a conversion that its types alone make safe
	Reason     string    `json:"reason,omitempty"`
	Row        string    `json:"row,omitempty"`        // of the policy, if one decided
	Attributes []string  `json:"attributes,omitempty"` // that the row saw
	Suppressed bool      `json:"suppressed,omitempty"` // a comment silences its worst fault
	RowReason  string    `json:"-"`
	Operands   []Operand `json:"-"`
	Func       string    `json:"-"` // the enclosing declaration
	Text       string    `json:"-"` // the operation as written, on one line
	Faults     []Finding `json:"-"` // what could be reported here, whatever the settings; worst first
}

// An Operand is what is known of one input of an operation.
type Operand struct {
	Text      string
	Lo, Hi    string   // inclusive, in decimal
	Relations []string // such as "i < len(xs)"
}

// A Suppression is a comment that silences findings.
type Suppression struct {
	Position
	Form   string   `json:"form"`  // "intlint:ignore", "nolint:intlint", "nolint:gosec", "nolint", "#nosec" or "gosec:disable"
	Rules  []string `json:"rules"` // as written; empty when it names none
	Reason string   `json:"reason"`
	Used   bool     `json:"used"`   // it silences a finding under some setting
	Proven bool     `json:"proven"` // its operations are safe, on 32-bit targets too, so it can be deleted
}

// A Note is a remark about a function.
type Note struct {
	Position
	Func    string `json:"function"`
	Message string `json:"message"`
}
