// Package nogo tests the analyzers with no more than Bazel's nogo gives them: no facts
// about the standard library, no files but the Go ones, no module and no language version.
package nogo
