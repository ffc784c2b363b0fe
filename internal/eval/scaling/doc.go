// Package scaling holds the tests that keep the cost of the analysis near linear in the size of a function.
package scaling
