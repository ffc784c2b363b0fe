package model

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"flag"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"hash/fnv"
	"hash/maphash"
	"image/color"
	"io"
	"io/fs"
	"math"
	"math/rand"
	randv2 "math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"time"
)

// inputs makes the arguments of one call.
type inputs struct {
	*randv2.Rand
	t *testing.T

	// small keeps integers low for a function that may allocate or loop as much as it is told.
	small bool
}

func newInputs(t *testing.T, q qualified, seed uint64) inputs {
	takesAny := q.path == "math/bits" || q.path == "math" || q.path == "unicode/utf8" || q.path == "encoding/binary" || strings.HasSuffix(q.name, "Rune")
	return inputs{randv2.New(randv2.NewPCG(seed, 0)), t, !takesAny}
}

func oneOf[T any](in inputs, choices ...T) T { return choices[in.IntN(len(choices))] }

func (in inputs) text() string {
	var text string
	for range oneOf(in, 0, 1, 1, 1, 2, 3, 6) {
		text += oneOf(in, "a", "a", ",", " ", "\n", "İ", "世", "😀", "\uFFFD", "\xff", "\x02", "-", "0", "127", "128", "65536", "99999999999999999999", strings.Repeat("\x80", 9))
	}
	return text
}

func (in inputs) integer() int64 {
	if in.small || in.IntN(3) == 0 {
		return oneOf[int64](in, -2, -1, 0, 0, 1, 1, 2, 3, 8, 10, 10, 16, 32, 64, 'a')
	}
	return oneOf(in, 1<<in.IntN(64), 1<<in.IntN(64)-1, -1<<in.IntN(64), in.Int64(), 0xFFFD, 0xD800, 0x10FFFF)
}

func (in inputs) arguments(fn reflect.Type) []reflect.Value {
	var args []reflect.Value
	for t := range fn.Ins() {
		args = append(args, in.value(t))
	}
	return args
}

func (in inputs) value(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	if object := in.object(t); object != nil {
		v.Set(reflect.ValueOf(object))
		return v
	}
	switch kind := t.Kind(); {
	case v.CanInt():
		v.SetInt(in.integer())
	case v.CanUint():
		v.SetUint(uint64(in.integer()))
	case v.CanFloat():
		v.SetFloat(oneOf(in, 0, 0.5, -0.5, 2.5, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, in.NormFloat64()*100))
	case kind == reflect.Bool:
		v.SetBool(in.IntN(2) == 0)
	case kind == reflect.String:
		v.SetString(in.text())
	case t == reflect.TypeFor[[]byte]():
		v.SetBytes([]byte(in.text()))
	case kind == reflect.Slice:
		for range in.IntN(6) {
			v.Set(reflect.Append(v, in.value(t.Elem())))
		}
	case kind == reflect.Func:
		v.Set(reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return []reflect.Value{in.value(t.Out(0))} }))
	case kind == reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
	case kind == reflect.Interface && t.NumMethod() > 0:
		in.t.Fatalf("no way to make a %s", t)
	}
	return v
}

// object makes a value of a type whose zero value will not do, or returns nil.
func (in inputs) object(t reflect.Type) any {
	switch t {
	case reflect.TypeFor[any]():
		return oneOf[any](in, new(uint8), new(int32))
	case reflect.TypeFor[io.Reader]():
		return oneOf(in, iotest.HalfReader, iotest.OneByteReader)(strings.NewReader(in.text()))
	case reflect.TypeFor[io.ReaderAt](), reflect.TypeFor[io.ByteReader](), reflect.TypeFor[*strings.Reader]():
		return strings.NewReader(in.text())
	case reflect.TypeFor[io.Writer](), reflect.TypeFor[*bytes.Buffer]():
		return bytes.NewBufferString(in.text())
	case reflect.TypeFor[*bytes.Reader]():
		return bytes.NewReader([]byte(in.text()))
	case reflect.TypeFor[*bufio.Reader]():
		return bufio.NewReaderSize(strings.NewReader(in.text()), 16)
	case reflect.TypeFor[*bufio.Writer]():
		return bufio.NewWriterSize(io.Discard, 16)
	case reflect.TypeFor[*bufio.Scanner]():
		scanner := bufio.NewScanner(strings.NewReader(in.text()))
		scanner.Scan()
		return scanner
	case reflect.TypeFor[*os.File](), reflect.TypeFor[io.WriterAt]():
		return in.file()
	case reflect.TypeFor[fs.FileInfo]():
		info, _ := in.file().Stat()
		return info
	case reflect.TypeFor[net.Conn]():
		near, far := net.Pipe()
		text := in.text()
		go func() {
			defer far.Close()
			go io.Copy(io.Discard, far)
			far.SetDeadline(time.Now().Add(time.Millisecond))
			io.WriteString(far, text)
		}()
		return near
	case reflect.TypeFor[binary.ByteOrder]():
		return oneOf[binary.ByteOrder](in, binary.BigEndian, binary.LittleEndian)
	case reflect.TypeFor[*base64.Encoding]():
		return oneOf(in, base64.StdEncoding, base64.RawURLEncoding)
	case reflect.TypeFor[*regexp.Regexp]():
		return regexp.MustCompile(oneOf(in, "", "a", `(\d+)(,)?`))
	case reflect.TypeFor[*flag.FlagSet]():
		return flag.NewFlagSet("", flag.ContinueOnError)
	case reflect.TypeFor[*rand.Rand]():
		return rand.New(rand.NewSource(in.Int64()))
	case reflect.TypeFor[*randv2.Rand]():
		return in.Rand
	case reflect.TypeFor[time.Time]():
		return time.Unix(oneOf(in, in.Int64N(1<<33)-1<<32, 1735689599, math.MaxInt64, math.MinInt64), oneOf[int64](in, 0, 999999999)).UTC()
	case reflect.TypeFor[hash.Hash](), reflect.TypeFor[hash.Hash32]():
		return fnv.New32()
	case reflect.TypeFor[color.Color]():
		r, g, b, a := byte(in.Uint32()), byte(in.Uint32()), byte(in.Uint32()), byte(in.Uint32())
		return oneOf[color.Color](in, color.NRGBA{R: r, G: g, B: b, A: a}, color.YCbCr{Y: r, Cb: g, Cr: b}, color.CMYK{C: r, M: g, Y: b, K: a}, color.White)
	case reflect.TypeFor[hash.Hash64]():
		return fnv.New64()
	case reflect.TypeFor[*crc32.Table]():
		return crc32.IEEETable
	case reflect.TypeFor[*crc64.Table]():
		return crc64.MakeTable(crc64.ISO)
	case reflect.TypeFor[maphash.Seed]():
		return maphash.MakeSeed()
	}
	return nil
}

func (in inputs) file() *os.File {
	file, err := os.Create(filepath.Join(in.t.TempDir(), "file"))
	if err == nil {
		_, err = file.WriteAt([]byte(in.text()), 0)
	}
	if err != nil {
		in.t.Fatal(err)
	}
	in.t.Cleanup(func() { file.Close() })
	return file
}
