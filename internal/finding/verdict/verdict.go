// Package verdict names the conclusions that can be reached about an operation.
package verdict

import (
	"fmt"
	"slices"
)

// A Verdict says how much is known about an operation. Larger is worse.
type Verdict uint8

const (
	Safe     Verdict = iota // proven for every input
	Intended                // a recognised idiom, or marked by a directive
	Unproven                // no proof and no evidence
	Likely                  // evidence that a bad value arrives
	Certain                 // goes wrong whenever it is reached

	Confirmed // went wrong in an execution; never a verdict of the analysis
)

var names = [...]string{"safe", "intended", "unproven", "likely", "certain", "confirmed"}

// All lists the verdicts of the analysis from best to worst.
func All() []Verdict { return []Verdict{Safe, Intended, Unproven, Likely, Certain} }

func (v Verdict) String() string { return names[v] }

// MarshalText gives the verdict's name, which is its form in every file and report.
func (v Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText is the inverse of MarshalText.
func (v *Verdict) UnmarshalText(text []byte) error {
	i := slices.Index(names[:], string(text))
	if i < 0 {
		return fmt.Errorf("unknown verdict %q", text)
	}
	*v = Verdict(i)
	return nil
}
