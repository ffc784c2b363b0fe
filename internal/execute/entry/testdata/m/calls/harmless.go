package calls

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"math/rand"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"syscall"
	"time"

	"example.com/dep"
)

func Print(w io.Writer)               { w.Write(nil) }
func Log(s string)                    { log.Print(s); fmt.Println(s); os.Stderr.WriteString(s) }
func Clock(zone string)               { time.LoadLocation(zone); time.Now(); rand.Int() }
func Decode(b []byte, v any)          { new(sync.Mutex).Lock(); reflect.TypeOf(v); json.Unmarshal(b, v) }
func Address(s string)                { net.ParseIP(s); url.Parse(s) }
func Lines(r io.Reader)               { bufio.NewScanner(r).Scan() }
func Send(c net.Conn, f *os.File)     { c.Write(nil); f.Write(nil) }
func Accept(l net.Listener)           { l.Accept() }
func Errno(n uintptr) string          { return syscall.Errno(n).Error() }
func Twice(s string) string           { return dep.Twice(s) }
func Config(string)                   { read(filepath.Join(os.Getenv("HOME"), "config")) }
func Pause(int)                       { time.Sleep(time.Millisecond) }
func Identity[T any](v T) T           { return v }
func (l *List[T]) Push(v T)           { l.items = append(l.items, v) }
func (c *Cache) Flush()               { c.w.Write(nil) }
func NewCache(w io.Writer) (c *Cache) { return &Cache{w} }
func IsTerminal() bool                { return terminal.is }

var limits = "/etc/limits"

func Limits() { os.OpenFile(limits, os.O_RDONLY, 0) }

type List[T any] struct{ items []T }

type Cache struct{ w io.Writer }

func Timeout(c chan int, d time.Duration) {
	select {
	case <-c:
	case <-time.After(d):
	}
}

type state struct {
	is  bool
	err error
}

var terminal = probe()

func probe() state { return state{err: syscall.Fsync(1)} }
