package caller

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// An observation holds the numbers of one call that its summary can mention.
type observation struct {
	summary *spec.Func
	args    []reflect.Value
	numbers map[spec.Var]interval.Int
}

func observe(summary *spec.Func, args []reflect.Value) observation {
	o := observation{summary, args, map[spec.Var]interval.Int{}}
	for i, input := range summary.Inputs {
		o.record(spec.Var{Index: i}, follow(args[input.Param], input.Path))
	}
	return o
}

// follow returns the field at the end of a path, or the zero Value if a pointer on the way is nil.
func follow(v reflect.Value, path []int) reflect.Value {
	for _, field := range path {
		if v = reflect.Indirect(v); v.Kind() != reflect.Struct {
			return reflect.Value{}
		}
		v = v.Field(field)
	}
	return v
}

func (o observation) record(name spec.Var, v reflect.Value) {
	set := func(m spec.Measure, n interval.Int) {
		name.Measure = m
		o.numbers[name] = n
	}
	switch kind := v.Kind(); {
	case v.CanInt():
		set(spec.Value, interval.Of(v.Int()))
	case v.CanUint():
		set(spec.Value, interval.OfUint(v.Uint()))
	case kind == reflect.String:
		set(spec.Len, interval.Of(int64(v.Len())))
	case kind == reflect.Slice, kind == reflect.Array:
		set(spec.Len, interval.Of(int64(v.Len())))
		set(spec.Cap, interval.Of(int64(v.Cap())))
	}
	switch v.Kind() {
	case reflect.Bool, reflect.Pointer, reflect.Interface, reflect.Map, reflect.Func, reflect.Chan, reflect.Slice:
		if set(spec.Value, interval.Of(1)); v.IsZero() {
			set(spec.Value, interval.Of(0))
		}
	}
}

// refutation describes the call if the summary rules out that it returns these results.
func (o observation) refutation(results []reflect.Value) string {
	for i, result := range results {
		o.record(spec.Var{Result: true, Index: i}, result)
	}
	describe := func() string { return fmt.Sprintf("(%s) returns (%s)", list(o.args), list(results)) }
	if o.summary.Effects.NoReturn {
		return describe() + ", but is summarised as never returning"
	}
	var broken []string
	for _, c := range o.summary.Cases {
		at := slices.IndexFunc(c.Holds, o.breaks)
		if at < 0 {
			return ""
		}
		broken = append(broken, o.text(c.Holds[at]))
	}
	if broken == nil {
		return ""
	}
	return describe() + ", but is summarised with " + strings.Join(broken, " or ")
}

// breaks is false of a relation that mentions something unobserved.
func (o observation) breaks(r spec.Relation) bool {
	sum := r.Const
	for _, term := range r.Terms {
		n, ok := o.numbers[term.Var]
		if !ok {
			return false
		}
		sum = sum.Add(n.Times(term.Coef))
	}
	switch r.Is {
	case spec.Equal:
		return !sum.IsZero()
	case spec.Differs:
		return sum.IsZero()
	}
	return sum.Sign() < 0
}

var (
	measureFormats = [...]string{spec.Value: "%s", spec.Len: "len(%s)", spec.Cap: "cap(%s)"}
	operators      = [...]string{spec.AtLeast: ">=", spec.Equal: "==", spec.Differs: "!="}
)

// text writes a relation as the models do, with each variable's value after it in braces.
func (o observation) text(r spec.Relation) string {
	var text strings.Builder
	for _, term := range r.Terms {
		name := fmt.Sprint("r", term.Var.Index)
		if !term.Var.Result {
			input := o.summary.Inputs[term.Var.Index]
			name = fmt.Sprint("a", input.Param)
			for _, field := range input.Path {
				name += fmt.Sprint(".", field)
			}
		}
		fmt.Fprintf(&text, "%+d*%s{%v} ", term.Coef, fmt.Sprintf(measureFormats[term.Var.Measure], name), o.numbers[term.Var])
	}
	return fmt.Sprint(&text, operators[r.Is], " ", r.Const.Neg())
}

// list shows only the types of objects, whose String methods may be as broken as their random contents.
func list(values []reflect.Value) string {
	var texts []string
	for _, v := range values {
		switch v.Kind() {
		case reflect.Pointer, reflect.Interface, reflect.Struct, reflect.Func:
			texts = append(texts, v.Type().String())
		default:
			texts = append(texts, fmt.Sprintf("%#v", v))
		}
	}
	return strings.Join(texts, ", ")
}
