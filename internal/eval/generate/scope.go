package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator writes one unit.
type generator struct {
	*rand.Rand
	id      int
	out     strings.Builder
	names   int
	palette []intType // few types, so that values meet and pointers alias
	elem    intType   // of every slice
	table   array
	helpers []callee

	features    Features
	pkg         int // which of the Packages is being written
	exported    exports
	hasReader   [len(Packages)]bool // whether the struct has a Read method yet
	fieldBounds *bounds

	scope
	function
}

// A scope is what the next statement can use.
type scope struct {
	places    []place
	sequences []sequence
	arrays    []array
	pointers  []string // to elem
	objects   []string // pointers to the unit's struct
	maps      []string // from int to elem
	floats    []string
	closures  []callee

	measures   []place      // integers that can only be read
	tests      []comparison // conditions on what is not an integer
	changes    []string     // statements that may change a measure or a test
	refusals   []string     // calls that panic, or seem to
	references []reference
	channels   []string   // of elem
	numbers    []string   // of type mixedNumber
	indexables []sequence // arrays, pointers to them or slices: they cannot be sliced
	graded     []gradedVariable

	isGeneric bool // M is in scope
	depth     int
	inLoop    bool
}

// A function is the state of the body being written.
type function struct {
	result intType
	leave  string // the statement that returns early
	budget int    // statements left
}

// A place is an integer variable, field or element.
type place struct {
	text string
	typ  intType
}

// A sequence is a variable or field that holds a slice or a string.
type sequence struct {
	text     string
	elem     intType
	isString bool

	mayBeBytes bool // its type is a parameter, so it allows only what strings and byte slices share
}

type array struct {
	text   string
	length int
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// global names a package-level declaration of this unit.
func (g *generator) global(prefix string) string { return fmt.Sprint(prefix, g.id) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func choose[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

// recent chooses with a bias to the end, so that statements keep to the same few values.
func recent[T any](g *generator, options []T) T {
	if g.oneIn(2) {
		options = options[max(len(options)-3, 0):]
	}
	return choose(g, options...)
}

// nested runs body in a scope of its own.
func (g *generator) nested(body func()) {
	outer := g.scope
	g.depth++
	body()
	g.scope = outer
}

// declare starts a variable.
func (g *generator) declare(t intType, value string) place {
	p := place{g.fresh("v"), t}
	g.line("var %s %s = %s; _ = %[1]s", p.text, t.name, value)
	g.places = append(g.places, p)
	return p
}

// placeOf returns a place of the type, if one is in scope.
func (g *generator) placeOf(t intType) (place, bool) {
	matching := slices.DeleteFunc(slices.Clone(g.places), func(p place) bool { return p.typ != t })
	if len(matching) == 0 {
		return place{}, false
	}
	return recent(g, matching), true
}

func (g *generator) anyPlace() place { return recent(g, g.places) }

func (g *generator) anySequence() sequence { return recent(g, g.sequences) }

// anySlice returns a slice of the element type. One is always there.
func (g *generator) anySlice() sequence {
	for {
		if s := g.anySequence(); g.isSlice(s) {
			return s
		}
	}
}

func (g *generator) isSlice(s sequence) bool { return !s.isString && s.elem == g.elem }

// anyIndexable returns something that has a length and elements.
func (g *generator) anyIndexable() sequence {
	if len(g.indexables) > 0 && g.oneIn(2) {
		return recent(g, g.indexables)
	}
	return g.anySequence()
}

// addTest brings into scope the comparison of a value with true or nil.
func (s *scope) addTest(value, with string) {
	s.tests = append(s.tests, comparison{left: value, op: "==", right: with})
}

func (g *generator) addObject(name string) {
	g.objects = append(g.objects, name)
	g.addFields(name)
}

func (g *generator) addFields(name string) {
	g.places = append(g.places,
		place{name + ".Open", g.elem}, place{name + ".in.x", g.palette[2]}, place{name + ".a", g.elem}, place{name + ".n", plainInt})
	g.sequences = append(g.sequences, sequence{text: name + ".buf", elem: g.elem})
	if g.has(contracts) {
		g.measures = append(g.measures, place{name + ".level", g.elem})
	}
}

func (g *generator) addPointer(name string) {
	g.pointers = append(g.pointers, name)
	g.places = append(g.places, place{"(*" + name + ")", g.elem})
}
