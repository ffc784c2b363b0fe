package generate

import (
	"math/bits"
	"strings"
)

// Features is a set of optional parts of the grammar. A unit uses only a few,
// so that each is dense enough to meet itself, and a fault points to its cause.
type Features uint

const (
	packages Features = 1 << iota
	typeSets
	initialisation
	recovery
	channels
	contracts
	booleans
	library
	arrayConversions
	unevaluated
	accessors
)

var featureNames = [...]string{
	"packages", "type sets", "initialisation", "recovery", "channels", "contracts",
	"booleans", "library", "array conversions", "unevaluated operands", "accessors",
}

// Count is the size of the set.
func (f Features) Count() int { return bits.OnesCount(uint(f)) }

// Includes reports whether f has every member of other.
func (f Features) Includes(other Features) bool { return f&other == other }

// Initialises reports whether the unit runs code while its package is initialised.
func (f Features) Initialises() bool { return f.Includes(initialisation) }

func (f Features) String() string {
	var names []string
	for i, name := range featureNames {
		if f.Includes(1 << i) {
			names = append(names, name)
		}
	}
	if names == nil {
		return "the core grammar"
	}
	return strings.Join(names, ", ")
}

func (g *generator) drawFeatures() {
	for range choose(g, 0, 1, 1, 2, 2, 3) {
		g.features |= 1 << g.IntN(len(featureNames))
	}
}

// has reports whether the unit uses one of the features.
func (g *generator) has(features Features) bool { return g.features&features != 0 }

// tries is true once in n times, if the unit uses one of the features.
func (g *generator) tries(features Features, n int) bool { return g.has(features) && g.oneIn(n) }
