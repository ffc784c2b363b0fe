// Package examples tests that messages are true. For each finding in a generated
// function whose example speaks of parameters or their lengths, it calls the
// function with those values, searches over its other inputs, and checks that the
// operation is reached and goes wrong as the message says.
//
// The search is random, so an example that needs rare inputs counts as false.
// A line that the search reaches with no input at all is set aside, as are examples
// that are too large to run.
package examples
