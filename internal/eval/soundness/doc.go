// Package soundness holds the tests that check verdicts against real executions.
// See docs/soundness.md.
package soundness
