// Intlint finds integer and indexing hazards in Go code.
//
// Usage:
//
//	intlint [flags] [packages]
//	go vet -vettool=$(which intlint) [packages]
//
// Run "intlint help" for the commands and flags.
package main

import (
	"os"

	"github.com/intlint/intlint/internal/cli"
	"github.com/intlint/intlint/internal/driver/vettool"
)

func main() {
	if vettool.IsCall(os.Args[1:]) {
		vettool.Main()
	}
	os.Exit(cli.Main(os.Args[1:]))
}
