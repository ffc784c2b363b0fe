package finding

import "strings"

// A Value is what is known of an integer expression where it stands.
type Value struct {
	Position
	EndLine, EndColumn int // exclusive
	Operand
}

// String gives what is known in words, such as "i is 0..9, i < len(xs)".
func (o Operand) String() string {
	within := o.Text + " is " + o.Lo
	if o.Hi != o.Lo {
		within += ".." + o.Hi
	}
	return strings.Join(append([]string{within}, o.Relations...), ", ")
}
