// Package trace describes the path of a bad value from its origin to the operation it harms.
package trace

import "go/token"

// A Step is one stop on that path. It lies at Pos when it is in the package
// being analysed, and at Anchor otherwise.
type Step struct {
	Pos     token.Pos
	Anchor  Anchor
	Message string
}

// An Anchor locates a place relative to the function that holds it. Facts carry
// anchors, so that an edit elsewhere in the file leaves the facts, and with them
// the cached results of importers, as they were.
type Anchor struct {
	Package string // import path
	Func    string // as DeclName gives it
	Lines   int    // below the line of the function's name
	Column  int
}
