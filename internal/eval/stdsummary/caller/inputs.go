package caller

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
)

// maxDepth limits how deeply objects are made from other objects.
const maxDepth = 3

// inputs makes arguments.
type inputs struct {
	*rand.Rand
	supply *supply

	// small keeps integers low, for a function that allocates or loops as much as it is told.
	small bool
}

func oneOf[T any](in inputs, choices ...T) T { return choices[in.IntN(len(choices))] }

func (in inputs) arguments(fn reflect.Type, depth int) []reflect.Value {
	var args []reflect.Value
	for t := range fn.Ins() {
		// Independent values are seldom equal.
		if at := slices.IndexFunc(args, func(v reflect.Value) bool { return v.Type() == t }); at >= 0 && in.IntN(4) == 0 {
			args = append(args, args[at])
		} else {
			args = append(args, in.value(t, depth))
		}
	}
	return args
}

func (in inputs) value(t reflect.Type, depth int) reflect.Value {
	v := reflect.New(t).Elem()
	switch kind := t.Kind(); {
	case v.CanInt():
		v.SetInt(in.integer())
	case v.CanUint():
		v.SetUint(uint64(in.integer()))
	case v.CanFloat():
		v.SetFloat(in.float())
	case v.CanComplex():
		v.SetComplex(complex(in.float(), in.float()))
	case kind == reflect.Bool:
		v.SetBool(in.IntN(2) == 0)
	case kind == reflect.String:
		v.SetString(in.text())
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		if in.IntN(16) > 0 {
			v.SetBytes(slices.Grow([]byte(in.text()), oneOf(in, 0, 0, 1, 64)))
		}
	case depth > 0:
		in.fillObject(v, depth-1)
	}
	return v
}

func (in inputs) fillObject(v reflect.Value, depth int) {
	t := v.Type()
	switch t.Kind() {
	case reflect.Slice:
		for range in.IntN(6) {
			v.Set(reflect.Append(v, in.value(t.Elem(), depth)))
		}
	case reflect.Array:
		for i := range t.Len() {
			v.Index(i).Set(in.value(t.Elem(), depth))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(t))
		for n := in.IntN(4); n > 0 && t.Key().Kind() != reflect.Interface; n-- {
			v.SetMapIndex(in.value(t.Key(), depth), in.value(t.Elem(), depth))
		}
	case reflect.Func:
		v.Set(reflect.MakeFunc(t, func([]reflect.Value) (results []reflect.Value) {
			for result := range t.Outs() {
				results = append(results, in.value(result, depth))
			}
			return results
		}))
	case reflect.Interface:
		if t.NumMethod() == 0 {
			v.Set(in.value(oneOf(in, reflect.TypeFor[int32](), reflect.TypeFor[string](), reflect.TypeFor[[]byte](), reflect.TypeFor[*int32]()), depth+1))
		} else {
			in.fillFromLibrary(v, depth)
		}
	case reflect.Pointer:
		if !in.constructs(v, depth) && in.IntN(16) > 0 {
			v.Set(in.value(t.Elem(), depth+1).Addr())
		}
	case reflect.Struct:
		if !in.constructs(v, depth) {
			for _, field := range v.Fields() {
				if field.CanSet() && in.IntN(4) > 0 {
					field.Set(in.value(field.Type(), depth))
				}
			}
		}
	}
}

// constructs leaves some objects unconstructed, but not among small inputs: a zero bufio.Writer, say, loops for ever.
func (in inputs) constructs(v reflect.Value, depth int) bool {
	return (in.small || in.IntN(4) > 0) && in.fillFromLibrary(v, depth)
}

// fillFromLibrary reports whether one of the library's objects or constructors gave a value.
func (in inputs) fillFromLibrary(v reflect.Value, depth int) bool {
	const attempts = 4
	sources := in.supply.sourcesOf(v.Type())
	in.small = true // a huge object would end the round before its function is called
	for range min(attempts, attempts*len(sources)) {
		made := oneOf(in, sources...)
		if made.Kind() == reflect.Func {
			results, returned := call(made, in.arguments(made.Type(), depth))
			if !returned {
				continue
			}
			made = results[0]
		}
		if !made.IsZero() {
			v.Set(made)
			return true
		}
	}
	return false
}

func (in inputs) integer() int64 {
	if in.small || in.IntN(3) == 0 {
		return oneOf[int64](in, -2, -1, 0, 0, 1, 1, 2, 3, 7, 8, 10, 16, 32, 36, 64, 'a', 'f', 127, 128, 255, 256, in.Int64N(40))
	}
	power := int64(1) << in.IntN(64)
	return oneOf(in, power, power-1, -power, int64(in.Uint64()), math.MaxInt64, math.MinInt64, math.MaxInt32, math.MinInt32, 0xFFFD, 0xD800, 0xDC00, 0x10FFFF)
}

func (in inputs) float() float64 {
	if in.small {
		return oneOf(in, 0, 0.5, -1, in.NormFloat64()*100)
	}
	return oneOf(in, math.Copysign(0, -1), 1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, math.SmallestNonzeroFloat64, math.Float64frombits(in.Uint64()))
}

var (
	fragments = []string{
		"a", "A", "0", "1", "f", ",", ".", "/", " ", "\n", "\r\n", "-", "=", "%", "%41", `"`, `\`, "&amp;", "*", "İ", "世", "😀", "\uFFFD",
		"\x00", "\x02", "\x80", "\xff", "127", "65536", "99999999999999999999",
	}
	// wellFormed texts get past parsers.
	wellFormed = []string{
		"1.2.3.4", "10.0.0.0/8", "1.2.3.4:80", "::1", "::ffff:1.2.3.4", "fe80::1%z", "2001:db8::/32", "[::1]:80", "s://u:p@h.invalid:1/a?b=c#d",
		"1h2m", "2006-01-02", "2006-01-02T15:04:05Z", "YWJj", "MFRGG===", "1/3", "-1.5e3", "true", `"a\n"`, "'a'", `{"a":[1]}`, `<a b="c">d</a>`,
		`(a+)(?P<n>\d)?`, "go1.21", "\x02\x01\x05",
	}
)

func (in inputs) text() string {
	switch in.IntN(5) {
	case 0:
		return oneOf(in, wellFormed...)
	case 1: // the size of a key, a block or an address
		block := make([]byte, oneOf(in, 4, 8, 12, 15, 16, 16, 24, 32, 64, 300))
		for i := range block {
			block[i] = byte(in.Uint32())
		}
		return string(block)
	}
	var text strings.Builder
	for range oneOf(in, 0, 1, 1, 1, 2, 3, 6) {
		text.WriteString(oneOf(in, fragments...))
	}
	return text.String()
}
