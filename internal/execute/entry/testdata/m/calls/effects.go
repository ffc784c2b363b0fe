// Package calls is only analysed. A comment gives a part of the effect of the function below it.
package calls

import (
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"example.com/dep"
)

// effect: it can write files: Save calls os.Create
func Save() { os.Create("out") }

// effect: Purge calls dep.Purge, which calls os.Remove
func Purge() { dep.Purge("out") }

// effect: write files
func Rename[T ~string](name T) { os.Rename(string(name), "out") }

// effect: open a file
func Load(name string) { read(name + ".txt") }

func read(name string) { os.ReadFile(name) }

// effect: open a file
func LoadBuilt(name string) {
	var b strings.Builder
	b.WriteString(name)
	os.Open(b.String())
}

// blanked
func LoadAny(v any) {
	switch name := v.(type) {
	case string:
		os.Open(name)
	}
}

var path string

func SetPath(name string) { path = name }

// effect: open a file
func LoadPath() { read(path) }

// effect: start processes
func Run() { exec.Command("true").Run() }

// effect: use the network
func Dial(address string) { new(net.Dialer).Dial("tcp", address) }

// effect: use the network
func Listen(address string) { net.Listen("tcp", address) }

// effect: use the network
func Resolve(host string) { net.LookupHost(host) }

// effect: use the network
func Retry(d time.Duration) { time.Sleep(d); Resolve("") }

// effect: write files
func Append() { os.OpenFile("out", os.O_WRONLY, 0) }

// effect: open a file
func Peek(name string) { os.OpenFile(name, os.O_RDONLY, 0) }

// effect: make system calls
func Close() { syscall.Close(3) }

// effect: change the environment
func Setenv() { os.Setenv("A", "b") }

// effect: change the environment or directory
func Chdir() { os.Chdir("a") }

// effect: signals
func Kill(p *os.Process) { p.Kill() }

// effect: read standard input: Prompt uses os.Stdin
func Prompt() { io.ReadAll(os.Stdin) }

// effect: sleep
func Sleep(d time.Duration) { time.Sleep(d) }

// effect: sleep
func Wait(d time.Duration) { <-time.After(d) }

// effect: exit
func Exit() { os.Exit(1) }

// effect: exit
func Fatal() { log.Fatal() }

var remove = os.Remove

// effect: write files
func ThroughVariable() { remove("out") }

var commands = map[string]func(string) error{}

func register(name string, f func(string) error) { commands[name] = f }

func init() { register("remove", os.Remove) }

// effect: write files
func ThroughRegistry(name string) { commands[name]("out") }

type disk struct{}

// effect: write files
func (disk) Write(b []byte) (int, error) { return len(b), os.WriteFile("out", b, 0o600) }

// effect: disk.Write
func ThroughInterface() { Print(disk{}) }

// effect: disk.Write
func ThroughLibrary() { fmt.Fprint(disk{}) }

// effect: disk.Write
func ThroughConstraint() { put(disk{}) }

func put[W io.Writer](w W) { w.Write(nil) }

type Store struct{ w io.Writer }

func NewStore() *Store { return &Store{w: disk{}} }

// effect: disk.Write
func (s *Store) Flush() { s.w.Write(nil) }

func (s *Store) IsSet() bool { return s.w != nil }

type loud struct{}

// effect: exit
func (loud) String() string { os.Exit(1); return "" }

// effect: loud.String
func ThroughReflection() string { return fmt.Sprint([]loud{{}}) }
