package finding

import (
	"bytes"
	"encoding/gob"
)

// A Ledger says which operations of a package are proven, in a form that can be matched with another revision's.
type Ledger struct {
	Declarations []Declaration
	Symbols      []Symbol // that the declarations refer to
}

// A Symbol names a declaration, as in Declaration.Name, or a field, as "." and its name.
type Symbol struct{ Package, Name string }

// A Digest stands for a piece of syntax, whatever its layout and comments.
type Digest uint64

// A Declaration is a function, or one specification of variables, constants or a type.
type Declaration struct {
	Name       string // "Parse", "Reader.Next", or the first name that is specified
	File       int    // index into SealedLedger.Files
	Digest     Digest // without a function's name
	Statements []Digest
	Uses       []int // indexes into Symbols: the declarations that it mentions
	Stores     []int // the fields and variables that it may write
	Operations []Operation

	Exhausted bool // the analysis gave up on it, or on one of its closures
	Strained  bool // a budget cut some search in it short
}

// An Operation is an entry of a ledger.
type Operation struct {
	Kind                             string
	Line, Column, EndLine, EndColumn int

	Text      Digest
	Statement Digest // the one that holds it, without any blocks
	Enclosing Digest // the heads of the statements around that
	Previous  Digest // the statement before it

	Proven   bool
	CutShort bool     // a budget ended the search for its proof
	Remote   bool     // it can only wrap, and only past the end of 64 bits, and nothing suggests that it does
	Fault    *Fault   // nil if it is proven, meant or silenced
	Grounds  []Ground // only where they were asked for
}

// A Fault is how an operation that is not proven would be reported.
type Fault struct {
	Rule, Text, Message, Help string
	Fingerprint, Shape        string
}

// A Ground is one thing that a proof needs.
type Ground struct {
	Kind         GroundKind
	Words        string
	Line, Column int // 0 unless it is written in the function
	Symbol       Symbol
}

// A GroundKind says who provides a ground.
type GroundKind uint8

const (
	ByGuard       GroundKind = iota // a branch or an operation in the same function
	ByCallee                        // Symbol is the callee, if it has a name
	ByCallers                       //
	ByStores                        // Symbol is a field or a table, which all that write it keep in range
	ByDeclaration                   // a contract, a constant text or a regular expression
)

// A SealedLedger is an encoded ledger. A package that a change leaves alone
// has the same Data on both sides, so most are compared without being decoded.
type SealedLedger struct {
	Files   []string // as they are written, whatever //line directives say
	Imports []string
	Data    []byte
}

// Seal encodes l.
func (l *Ledger) Seal(files, imports []string) (SealedLedger, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(l)
	return SealedLedger{files, imports, data.Bytes()}, err
}

// Open decodes s.
func (s SealedLedger) Open() (*Ledger, error) {
	ledger := new(Ledger)
	if len(s.Data) == 0 {
		return ledger, nil
	}
	return ledger, gob.NewDecoder(bytes.NewReader(s.Data)).Decode(ledger)
}
