// Package reach is only analysed. A comment lists the declarations whose operations the function below it reaches.
package reach

import (
	"encoding/json"

	_ "example.com/m/inner"
)

func at(b []byte, i int) byte { return b[i] }

// reaches: at
func Direct(b []byte, i int) byte { return at(b, i) }

type Picker interface{ Pick([]byte, int) byte }

// reaches: Pick
func ThroughInterface(p Picker) byte { return p.Pick(nil, 0) }

type field struct{ i int }

// reaches: UnmarshalText
func (f *field) UnmarshalText(b []byte) error { b[f.i] = 0; return nil }

// reaches: UnmarshalText
func ThroughReflection(b []byte) error { return json.Unmarshal(b, new(struct{ F []field })) }

var table = []func([]byte, int) byte{func(b []byte, i int) byte { return b[i] }}

// reaches: table
func ThroughTable(b []byte) {
	for _, f := range table {
		f(b, 1)
	}
}

type Machine struct{ next func([]byte, int) byte }

// reaches: at
func NewMachine() *Machine { return &Machine{next: at} }

// reaches: at
func (m *Machine) Step(b []byte) byte { return m.next(b, 1) }
