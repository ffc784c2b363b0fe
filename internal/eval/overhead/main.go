// Overhead runs the tests of standard packages with go test and with intlint test, and
// compares which pass and how much CPU time the test binaries take. docs/execution.md has its figures.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// small lists packages with quick tests.
const small = `archive/tar bufio compress/bzip2 compress/lzw container/heap container/ring encoding/ascii85 encoding/asn1
	encoding/base32 encoding/base64 encoding/binary encoding/csv encoding/hex encoding/pem go/scanner go/token hash/adler32
	hash/crc32 hash/fnv html image/color image/gif image/png mime net/url path regexp/syntax text/scanner text/tabwriter unicode/utf16`

// limit is how many times as long the tests may take with checks.
const limit = 1.5

// timePrefix starts the line in which a test binary's CPU time joins its output.
const timePrefix = "cpu time: "

func main() {
	log.SetFlags(0)
	intlint := flag.String("intlint", "intlint", "the `binary` to measure")
	packages := flag.String("packages", small, "the import `paths`, separated by spaces")
	timed := flag.Bool("timed", false, "run the arguments and print their CPU time, for go test -exec")
	flag.Parse()
	if *timed {
		os.Exit(runTimed(flag.Args()))
	}
	if err := compare(*intlint, strings.Fields(*packages)); err != nil {
		log.Fatal(err)
	}
}

func runTimed(command []string) (status int) {
	if len(command) == 0 {
		log.Fatal("-timed needs a command")
	}
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		log.Fatal(err)
	}
	fmt.Printf("%s%v\n", timePrefix, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	return cmd.ProcessState.ExitCode()
}

func compare(intlint string, packages []string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	flags := []string{"-json", "-short", "-count=1", "-vet=off", "-exec", "'" + self + "' -timed"}
	plain, err := measure("go", slices.Concat([]string{"test"}, packages, flags))
	if err != nil {
		return err
	}
	checked, err := measure(intlint, slices.Concat([]string{"test"}, packages, []string{"--"}, flags))
	if err != nil {
		return err
	}
	var before, after time.Duration
	for _, path := range packages {
		if plain.cpu[path] == 0 || checked.cpu[path] == 0 {
			return fmt.Errorf("the tests of %s did not run", path)
		}
		before, after = before+plain.cpu[path], after+checked.cpu[path]
		printRow(path, plain.cpu[path], checked.cpu[path])
	}
	printRow("total", before, after)
	differences := 0
	for _, test := range slices.Sorted(maps.Keys(plain.outcomes)) {
		if plain.outcomes[test] != checked.outcomes[test] {
			differences++
			fmt.Printf("%s: %s without checks, %q with them\n", test, plain.outcomes[test], checked.outcomes[test])
		}
	}
	fmt.Printf("%d tests and subtests, %d with another outcome\n", len(plain.outcomes), differences)
	if differences > 0 || after.Seconds() > limit*before.Seconds() {
		return errors.New("the target is missed")
	}
	return nil
}

func printRow(name string, before, after time.Duration) {
	fmt.Printf("%-18s %7.3f s %7.3f s %5.2f\n", name, before.Seconds(), after.Seconds(), after.Seconds()/before.Seconds())
}

// A run is what the events of go test -json say.
type run struct {
	cpu      map[string]time.Duration // by package
	outcomes map[string]string        // by package and test
}

func measure(name string, args []string) (run, error) {
	output, err := exec.Command(name, args...).CombinedOutput()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		return run{}, fmt.Errorf("%s: %w\n%s", name, err, output[max(len(output)-2000, 0):])
	}
	r := run{map[string]time.Duration{}, map[string]string{}}
	for line := range bytes.Lines(output) {
		var event struct{ Action, Package, Test, Output string }
		if json.Unmarshal(line, &event) != nil {
			fmt.Printf("%s", line) // a finding
		} else if text, ok := strings.CutPrefix(event.Output, timePrefix); ok {
			if r.cpu[event.Package], err = time.ParseDuration(strings.TrimSpace(text)); err != nil {
				return run{}, err
			}
		} else if event.Test != "" && slices.Contains([]string{"pass", "fail", "skip"}, event.Action) {
			r.outcomes[event.Package+" "+event.Test] = event.Action
		}
	}
	return r, nil
}
