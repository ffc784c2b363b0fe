// Package vettool runs the rules under x/tools' own drivers: as the tool of
// "go vet -vettool", and as a stand-alone multichecker.
package vettool

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/multichecker"

	"github.com/intlint/intlint/analyzers"
	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// IsCall reports whether these arguments come from the go command.
func IsCall(args []string) bool {
	if len(args) == 0 {
		return false
	}
	if isHandshake(args) {
		return true
	}
	last := args[len(args)-1]
	if !strings.HasSuffix(last, ".cfg") {
		return false
	}
	// A flag of the command line may name such a file too.
	_, err := readUnit(last)
	return err == nil
}

func isHandshake(args []string) bool {
	return slices.Equal(args, []string{"-flags"}) || slices.Equal(args, []string{"-V=full"})
}

// Main answers one call of the go command, and exits.
func Main() {
	// The go command tells its tools its own version. With a newer one it would fail later, and obscurely.
	exitOn(driver.CheckRelease(os.Getenv("GOVERSION")))

	args := os.Args[1:]
	resolver, rules := configure(args)
	flag.BoolFunc("V", "print the tool's identity and exit", func(string) error {
		id, err := identity()
		exitOn(err)
		fmt.Printf("intlint version devel buildID=%x\n", id)
		os.Exit(0)
		return nil
	})
	if !isHandshake(args) {
		var err error
		last := &os.Args[len(os.Args)-1]
		*last, rules, err = prepareUnit(*last, args, resolver, rules)
		exitOn(err)
	}
	multichecker.Main(rules...)
}

// Multichecker runs the stock stand-alone driver with these arguments, and exits.
func Multichecker(args []string) {
	resolver, rules := configure(args)
	// go vet has no such flag, as its cache could not see an edit to the file.
	flag.Func("config", "read the settings from this `file`, not from the nearest .intlint.yaml", func(name string) (err error) {
		resolver.File, err = config.Load(name)
		return err
	})
	os.Args = slices.Concat(os.Args[:1], args)
	multichecker.Main(rules...)
}

// configure adds the settings to the global flags, which multichecker parses.
func configure(args []string) (*config.Resolver, []*analysis.Analyzer) {
	exitOn(checkProfiles(args))
	resolver := new(config.Resolver)
	resolver.Flags.AddFlags(flag.CommandLine)
	rules := rule.Configure(analyzers.All(), resolver)
	for _, analyzer := range rules {
		// Whoever selects a rule as -NAME wants it, even if it is off by default.
		if isSet(args, analyzer.Name) {
			resolver.Flags.Enable |= config.SetOf(site.Rule(analyzer.Name))
		}
		// go vet lets a flag that can stand alone take only true or false, so -strict=RULE cannot work there.
		analyzer.Flags.BoolFunc("strict", "also report what is merely unproven", func(value string) error {
			if on, err := strconv.ParseBool(value); !on {
				return err
			}
			return resolver.Flags.AddStrict(analyzer.Name)
		})
	}
	return resolver, rules
}

// isSet reports whether a boolean flag is on, before the flags are parsed.
func isSet(args []string, name string) bool {
	return slices.ContainsFunc(args, func(arg string) bool {
		return strings.HasPrefix(arg, "-") && strings.TrimSuffix(strings.TrimLeft(arg, "-"), "=true") == name
	})
}

// exitOn fails the process, which is the one kind of failure that go vet does not cache away.
func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "intlint:", err)
		os.Exit(2)
	}
}
