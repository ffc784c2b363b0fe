package vettool

import (
	"fmt"
	"strings"

	"github.com/intlint/intlint/internal/driver/outfile"
)

// checkProfiles refuses a profile that would replace the user's code. The stock
// driver parses these flags and creates their files with no pause in between.
func checkProfiles(args []string) error {
	var inputs []outfile.Input
	for _, name := range valuesOf(args, "config") {
		inputs = append(inputs, outfile.Input{Name: name, Role: "the configuration being read"})
	}
	for _, flag := range []string{"cpuprofile", "memprofile", "trace"} {
		for _, name := range valuesOf(args, flag) {
			if err := outfile.Check(name, inputs...); err != nil {
				return fmt.Errorf("-%s names the file to write, and %w", flag, err)
			}
		}
	}
	return nil
}

// valuesOf lists the values that a flag is given, before the flags are parsed.
func valuesOf(args []string, flag string) []string {
	var values []string
	for i, arg := range args {
		switch name, value, hasValue := strings.Cut(arg, "="); {
		case name != "-"+flag && name != "--"+flag:
		case hasValue:
			values = append(values, value)
		case i+1 < len(args):
			values = append(values, args[i+1])
		}
	}
	return values
}
