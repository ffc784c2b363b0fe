package model

import (
	"bytes"
	"encoding/binary"
	"go/types"
	"maps"
	"math"
	"math/bits"
	"math/rand"
	randv2 "math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/intlint/intlint/internal/engine/spec"
)

// An example is one call of a modelled function, with arguments that random inputs do not reach.
type example struct {
	qualified
	real reflect.Value
	call
}

func exampleOf(path, name string, real any, args ...any) example {
	e := example{qualified: qualified{path, name}, real: reflect.ValueOf(real)}
	for _, arg := range args {
		e.args = append(e.args, reflect.ValueOf(arg))
	}
	return e
}

func (e example) model(t *testing.T) *spec.Func {
	return OfCall(declaration(t, e.qualified), bits.UintSize, nil)
}

func (e example) holdsAll(t *testing.T, relations []spec.Relation) bool {
	return !slices.ContainsFunc(relations, func(r spec.Relation) bool { return !e.holds(t, r) })
}

func TestCallsThatPanicAreNotVouchedFor(t *testing.T) {
	var builder strings.Builder
	builder.WriteByte(0)
	copied := builder
	sizeless := make([]struct{}, math.MaxInt)
	examples := []example{
		exampleOf("strings", "Repeat", strings.Repeat, "ab", math.MaxInt),
		exampleOf("bytes", "Repeat", bytes.Repeat, []byte("ab"), math.MaxInt),
		exampleOf("slices", "Repeat", slices.Repeat[[]int], []int{1, 2}, math.MaxInt),
		exampleOf("slices", "Repeat", slices.Repeat[[]struct{}], sizeless, 2),
		exampleOf("strings", "Builder.Grow", (*strings.Builder).Grow, &copied, 1),
		exampleOf("bytes", "Buffer.Grow", (*bytes.Buffer).Grow, bytes.NewBufferString("a"), math.MaxInt),
		exampleOf("bytes", "Buffer.Truncate", (*bytes.Buffer).Truncate, new(bytes.Buffer), 1),
		exampleOf("slices", "Grow", slices.Grow[[]int], []int{}, math.MaxInt),
		exampleOf("slices", "Grow", slices.Grow[[]struct{}], sizeless, 1),
		exampleOf("slices", "Insert", slices.Insert[[]struct{}], sizeless, 0, sizeless[:1]),
		exampleOf("math/rand", "Perm", rand.Perm, math.MaxInt),
		exampleOf("math/rand/v2", "Perm", randv2.Perm, math.MaxInt),
		exampleOf("encoding/binary", "ByteOrder.Uint16", binary.ByteOrder.Uint16, padded{}, []byte{1, 2}),
	}
	for i, e := range examples {
		described := e.model(t)
		needs := slices.Clone(described.Provided)
		for _, r := range described.Requires {
			needs = append(needs, r.Holds)
		}
		if described.Complete && e.holdsAll(t, needs) {
			t.Errorf("example %d: the model of %s says that it cannot panic", i, e.qualified)
		}
		if e.run(e.real) == nil {
			t.Errorf("example %d: %s returns", i, e.qualified)
		}
	}
}

// padded is a byte order that takes a short input for zero, and needs more than is usual for 16 bits.
type padded struct{ binary.ByteOrder }

func (padded) Uint16(b []byte) uint16   { return uint16(binary.BigEndian.Uint32(b)) }
func (padded) Uint32([]byte) uint32     { return 0 }
func (padded) PutUint32([]byte, uint32) {}

func TestCallsThatReturnFitTheirModels(t *testing.T) {
	var overfull time.Time
	if err := overfull.UnmarshalBinary([]byte{1, 0, 0, 0, 0, 0, 0, 0, 0, 0x3F, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}); err != nil {
		t.Fatal(err)
	}
	examples := []example{
		exampleOf("time", "Time.Nanosecond", time.Time.Nanosecond, overfull),
		exampleOf("encoding/binary", "ByteOrder.Uint32", binary.ByteOrder.Uint32, padded{}, []byte{}),
		exampleOf("encoding/binary", "ByteOrder.PutUint32", binary.ByteOrder.PutUint32, padded{}, []byte{}, uint32(1)),
	}
	for _, e := range examples {
		described := e.model(t)
		if cause := e.run(e.real); cause != nil {
			t.Fatalf("%s panics: %v", e.qualified, cause)
		}
		if len(described.Cases) > 0 && !slices.ContainsFunc(described.Cases, func(c spec.Case) bool { return e.holdsAll(t, c.Holds) }) {
			t.Errorf("%s%v contradicts its model", e.qualified, e.call)
		}
		if slices.ContainsFunc(described.Requires, func(r spec.Requirement) bool { return !r.Customary && !e.holds(t, r.Holds) }) {
			t.Errorf("%s%v breaks a requirement, yet returns", e.qualified, e.call)
		}
	}
}

// assumedContracts are the interface methods whose models give facts. Each is an assumption in docs/soundness.md.
var assumedContracts = []string{
	"hash.Hash.BlockSize", "hash.Hash.Size",
	"image/color.Color.RGBA",
	"io.Reader.Read", "io.ReaderAt.ReadAt", "io.Writer.Write", "io.WriterAt.WriteAt",
	"net.Conn.Read", "net.Conn.Write", "net.PacketConn.ReadFrom",
	"reflect.Type.Len", "reflect.Type.NumField", "reflect.Type.NumIn", "reflect.Type.NumMethod", "reflect.Type.NumOut",
	"testing.TB.FailNow", "testing.TB.Fatal", "testing.TB.Fatalf", "testing.TB.Skip", "testing.TB.SkipNow", "testing.TB.Skipf",
}

func TestOnlyListedInterfacesAreTrusted(t *testing.T) {
	trusted := map[string]bool{}
	for q := range modelled() {
		fn := declaration(t, q)
		if recv := fn.Signature().Recv(); recv == nil || !types.IsInterface(recv.Type()) {
			continue
		}
		described := Of(fn)
		if !described.Effects.Anything || described.Complete || slices.ContainsFunc(described.Requires, func(r spec.Requirement) bool { return !r.Customary }) {
			t.Errorf("an implementation of %s may write anything, and panic or not as it likes", q)
		}
		if described.Effects.NoReturn || slices.ContainsFunc(described.Cases, func(c spec.Case) bool { return len(c.Holds) > 0 }) {
			trusted[q.String()] = true
		}
	}
	if got := slices.Sorted(maps.Keys(trusted)); !slices.Equal(got, assumedContracts) {
		t.Errorf("trusted: %q\nlisted: %q", got, assumedContracts)
	}
}
