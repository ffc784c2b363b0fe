// Package accuracy measures the analysis on the standard library.
// Its tests run only with -measure, as "make eval" does.
package accuracy
