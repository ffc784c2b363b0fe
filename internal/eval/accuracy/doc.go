// Package accuracy measures the analysis on the standard library.
// Its tests run only with -measure, as "make eval" does.
// Each limit lies just beyond the figure in docs/accuracy.md; change the two together.
package accuracy
