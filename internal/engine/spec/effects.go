package spec

import "slices"

// Effects say which memory of its caller a function may write.
type Effects struct {
	Anything bool     // it reaches code that is unknown, or lets another goroutine run
	Fields   []string // sorted keys of the fields and package variables that it is seen to assign
	Elements Shapes   // elements of slices and arrays
	Pointees Shapes   // whatever a plain pointer refers to
	Maps     bool

	Varies   bool // two calls in the same state may give different results
	NoReturn bool
	Recovers bool
}

// Shapes is a set of kinds of value. A store can change only a location of its own kind.
type Shapes uint32

// AllShapes stands for an aggregate or a type parameter.
const AllShapes = ^Shapes(0)

// maxFields keeps facts small; beyond it, a function may write anything.
const maxFields = 48

// WritesNothing reports whether the caller's memory is left as it was.
func (e *Effects) WritesNothing() bool {
	return !e.Anything && len(e.Fields) == 0 && e.Elements == 0 && e.Pointees == 0 && !e.Maps
}

// Assigns reports whether the function is seen to assign the field or variable.
func (e *Effects) Assigns(key string) bool {
	_, found := slices.BinarySearch(e.Fields, key)
	return found
}

// AddField records an assignment and reports whether it is news.
func (e *Effects) AddField(key string) bool {
	at, found := slices.BinarySearch(e.Fields, key)
	if found {
		return false
	}
	if len(e.Fields) >= maxFields {
		changed := !e.Anything
		e.Anything = true
		return changed
	}
	e.Fields = slices.Insert(e.Fields, at, key)
	return true
}

// Include adds the writes of a callee and reports whether any is news.
func (e *Effects) Include(callee *Effects) bool {
	changed := callee.Anything && !e.Anything || callee.Maps && !e.Maps || callee.Varies && !e.Varies ||
		callee.Elements&^e.Elements != 0 || callee.Pointees&^e.Pointees != 0
	e.Anything = e.Anything || callee.Anything
	e.Maps = e.Maps || callee.Maps
	e.Varies = e.Varies || callee.Varies
	e.Elements |= callee.Elements
	e.Pointees |= callee.Pointees
	for _, key := range callee.Fields {
		changed = e.AddField(key) || changed
	}
	return changed
}
