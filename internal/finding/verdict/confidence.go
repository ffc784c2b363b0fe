package verdict

import (
	"fmt"
)

// A Confidence says how often findings of one kind proved worth a change. Larger is more often.
type Confidence uint8

const (
	Medium Confidence = iota
	High
)

var confidences = [...]string{"medium", "high"}

func (c Confidence) String() string { return confidences[c] }

// MarshalText gives the confidence's name, which is its form in every file and report.
func (c Confidence) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText is the inverse of MarshalText.
func (c *Confidence) UnmarshalText(text []byte) error {
	switch string(text) {
	case Medium.String():
		*c = Medium
	case High.String():
		*c = High
	default:
		return fmt.Errorf("unknown confidence %q: want high or medium", text)
	}
	return nil
}
