package harness

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	readerType   = reflect.TypeOf((*bytes.Reader)(nil))
	bufferType   = reflect.TypeOf((*bytes.Buffer)(nil))
	bufferedType = reflect.TypeOf((*bufio.Reader)(nil))
	closerType   = reflect.TypeOf((*io.ReadCloser)(nil)).Elem()
	contextType  = reflect.TypeOf((*context.Context)(nil)).Elem()
	byteType     = reflect.TypeOf(byte(0))
)

func isText(t reflect.Type) bool {
	return t.Kind() == reflect.String || t.Kind() == reflect.Slice && t.Elem() == byteType
}

func isStream(t reflect.Type) bool {
	isReader := t.Kind() == reflect.Interface && t.NumMethod() > 0 && readerType.Implements(t)
	return isReader || t == readerType || t == bufferedType || t == closerType
}

// roomy is the length of a buffer that a call is given to write to.
const roomy = 1 << 13

func (p *program) arguments(c *Call, signature reflect.Type) (args []reflect.Value, sources []string) {
	add := func(v value) { args, sources = append(args, v.Value), append(sources, v.source) }
	for i := 0; i < signature.NumIn(); i++ {
		switch t := signature.In(i); {
		case signature.IsVariadic() && i == signature.NumIn()-1:
			for n := p.choices.below(4); n > 0; n-- {
				add(p.argument(t.Elem()))
			}
		case i+1 == c.Output:
			add(p.output(t, c.Measured))
		case slices.Contains(c.Tested, i):
			add(p.tested(t))
		case t.Kind() == reflect.Interface && t.NumMethod() == 0:
			add(p.anything(canRefuse(signature) && p.textUsed))
		default:
			add(p.argument(t))
		}
	}
	return args, sources
}

const maxModest = 1 << 16

func (p *program) tested(t reflect.Type) value {
	contrived := p.contrived
	v := p.literal(t)
	if v.CanInt() && v.Int() >= 0 && v.Int() <= maxModest || v.CanUint() && v.Uint() <= maxModest {
		p.contrived = contrived
	}
	return v
}

func (p *program) output(t reflect.Type, isMeasured bool) value {
	size := roomy
	if how := p.choices.next(); how%8 == 7 || isMeasured && how%2 == 1 {
		p.contrived = p.contrived || !isMeasured
		size = p.choices.below(len(p.text)+16) >> (how >> 5) // Mostly small, to end within a header.
	}
	return value{reflect.ValueOf(make([]byte, size)).Convert(t), "make([]byte, " + strconv.Itoa(size) + ")"}
}

// argument makes a value of any type: an earlier result, what a constructor gives, or a literal.
func (p *program) argument(t reflect.Type) value {
	if p.depth++; p.depth > maxDepth+2 {
		p.depth--
		p.contrived = true
		return value{reflect.Zero(t), p.zero(t)}
	}
	defer func() { p.depth-- }()
	if v, ok := p.standard(t); ok {
		return v
	}
	how := p.choices.next() % 8
	for _, result := range p.results {
		if how == 1 && result.Type() == t && t.Kind() != reflect.Pointer {
			return result
		}
	}
	makers := p.makersOf(t)
	if decoders := p.decodersOf(t); len(decoders) > 0 && p.depth <= maxDepth && !p.textUsed && how%2 == 0 && how < 6 {
		return p.decoded(t, decoders[p.choices.below(len(decoders))])
	}
	isOpaque := t.Kind() == reflect.Interface || t.Kind() == reflect.Func
	if len(makers) > 0 && p.depth <= maxDepth && (isOpaque || how < 7 && !isText(t)) {
		return p.made(makers[p.choices.below(len(makers))])
	}
	p.contrived = p.contrived || len(makers) > 0 && !isText(t)
	p.unconstructed = p.unconstructed || len(makers) > 0 && (t.Kind() == reflect.Struct || t.Kind() == reflect.Pointer)
	return p.literal(t)
}

// decoded makes a pointer to a zero value, and has that decode the text.
func (p *program) decoded(t reflect.Type, decoder *Call) value {
	v := value{reflect.New(t.Elem()), p.declare("new(" + p.spellType(t.Elem()) + ")")}
	p.call(decoder, v)
	return v
}

// standard makes the streams and contexts of the standard library.
func (p *program) standard(t reflect.Type) (value, bool) {
	switch {
	case isStream(t):
		text := p.nextText()
		reader := value{reflect.ValueOf(bytes.NewReader(text)), p.using("bytes", "NewReader("+p.spellBytes(text)+")")}
		if t == bufferedType {
			reader = value{reflect.ValueOf(bufio.NewReader(bytes.NewReader(text))), p.using("bufio", "NewReader("+reader.source+")")}
		} else if t == closerType {
			reader = value{reflect.ValueOf(io.NopCloser(bytes.NewReader(text))), p.using("io", "NopCloser("+reader.source+")")}
		}
		return reader, true
	case t == bufferType || t.Kind() == reflect.Interface && t.NumMethod() > 0 && bufferType.Implements(t):
		if _, reads := t.MethodByName("Read"); !reads {
			return value{reflect.ValueOf(new(bytes.Buffer)), "new(" + p.using("bytes", "Buffer") + ")"}, true
		}
		text := p.nextText()
		return value{reflect.ValueOf(bytes.NewBuffer(text)), p.using("bytes", "NewBuffer("+p.spellBytes(text)+")")}, true
	case t == contextType:
		return value{reflect.ValueOf(context.Background()), p.using("context", "Background()")}, true
	}
	return value{}, false
}

// nextText gives the input's text, and after that short ones. None has spare capacity to hide a fault.
func (p *program) nextText() []byte {
	var text []byte
	p.texts++
	switch how := p.choices.next(); {
	case !p.textUsed && how%8 != 7:
		p.textUsed, text = true, p.text
	case how%8 < 2:
		text = p.text
	case how%8 < 4:
		text = []byte(p.word(&p.choices))
	case how%8 == 4 && len(p.Texts) > 0:
		text = []byte(p.Texts[p.choices.below(len(p.Texts))].Bytes)
	case how%8 == 5:
		text = []byte(p.numeral(&p.choices))
	default:
		for n := how >> 3 % 10; n > 0; n-- {
			text = append(text, byte(p.choices.next()&0xff))
		}
	}
	exact := make([]byte, len(text))
	copy(exact, text)
	return exact
}

var (
	decodingTargets = []reflect.Type{
		reflect.TypeOf((*any)(nil)), reflect.TypeOf((*map[string]any)(nil)), reflect.TypeOf((*[]int8)(nil)),
		reflect.TypeOf((*string)(nil)), reflect.TypeOf((*int64)(nil)), reflect.TypeOf((*struct{ A, B any })(nil)),
		reflect.TypeOf((*time.Time)(nil)), reflect.TypeOf((*uint8)(nil)),
	}
	plainValues = []reflect.Type{
		reflect.TypeOf(""), reflect.TypeOf(0), reflect.TypeOf(0.0), reflect.TypeOf([]byte(nil)), reflect.TypeOf(uint64(0)),
		reflect.TypeOf([]any(nil)), reflect.TypeOf(map[string]any(nil)), reflect.TypeOf(struct{}{}),
	}
)

// anything makes a value for an empty interface: somewhere to decode to, or a plain value.
func (p *program) anything(decodes bool) value {
	if how := p.choices.next(); decodes && how%8 != 7 {
		t := decodingTargets[max(how>>3%(len(decodingTargets)+4)-4, 0)].Elem()
		return value{reflect.New(t), "new(" + p.spellType(t) + ")"}
	}
	t := plainValues[p.choices.below(len(plainValues))]
	v := p.argument(t)
	return value{v.Value, p.typed(t, v.source)}
}

// literal makes a value as a caller would write it.
//
//intlint:wraps
func (p *program) literal(t reflect.Type) value {
	v := value{Value: reflect.New(t).Elem()}
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		v.SetBool(p.choices.next()%2 == 1)
		v.source = strconv.FormatBool(v.Bool())
	case v.CanInt():
		v.SetInt(int64(p.integer(&p.choices)))
		v.source = strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		v.SetUint(p.integer(&p.choices))
		v.source = strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		v.SetFloat(p.float(&p.choices))
		v.source = p.spellFloat(t, v.Float())
	case kind == reflect.String:
		v.SetString(string(p.nextText()))
		v.source = p.typedIfNamed(t, p.spellString(v.String()))
	case isText(t):
		v.SetBytes(p.nextText())
		v.source = p.spellBytes(v.Bytes())
	case kind == reflect.Func:
		p.contrived = p.contrived || t.NumOut() > 0
		return p.idleFunc(t)
	case !isNameable(t):
		p.contrived, v.source = true, p.zero(t)
	case kind == reflect.Pointer && t.Elem().Kind() == reflect.Struct:
		pointee := p.literal(t.Elem())
		v.Set(pointee.Addr())
		v.source = "&" + pointee.source
	case kind == reflect.Struct:
		v.source = p.fillStruct(v.Value)
	case kind == reflect.Slice || kind == reflect.Array:
		v.source = p.fillList(v.Value)
	case kind == reflect.Map:
		v.source = p.fillMap(v.Value)
	default:
		v.source = p.zero(t)
	}
	// A plain number is the caller's to vouch for. One with a type of its own is mostly an option.
	isOption := t.PkgPath() != "" && len(v.source) == 1
	p.contrived = p.contrived || (v.CanInt() || v.CanUint() || v.CanFloat()) && !isOption
	return v
}

// idleFunc makes a callback that does nothing. A nil one could crash a goroutine, and the process with it.
func (p *program) idleFunc(t reflect.Type) value {
	var params, results []string
	var zeros []reflect.Value
	spell := func(t reflect.Type) string {
		if !isNameable(t) {
			panic(halt{})
		}
		return p.spellType(t)
	}
	for i := 0; i < t.NumIn(); i++ {
		if params = append(params, spell(t.In(i))); t.IsVariadic() && i == t.NumIn()-1 {
			params[i] = "..." + spell(t.In(i).Elem())
		}
	}
	for i := 0; i < t.NumOut(); i++ {
		results, zeros = append(results, "_ "+spell(t.Out(i))), append(zeros, reflect.Zero(t.Out(i)))
	}
	source := "func(" + strings.Join(params, ", ") + ") {}"
	if len(results) > 0 {
		source = strings.TrimSuffix(source, "{}") + "(" + strings.Join(results, ", ") + ") { return }"
	}
	return value{reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return zeros }), source}
}

func (p *program) fillStruct(v reflect.Value) string {
	var fields []string
	t := v.Type()
	for i := 0; i < t.NumField(); i++ {
		switch field := t.Field(i); {
		case !field.IsExported():
			p.contrived = true // whatever sets it has not run
		case field.Type.Kind() == reflect.Bool || isNameable(field.Type):
			// Of many fields, few are set.
			if p.choices.next()%max(t.NumField()/2, 2) == 1 {
				given := p.element(field.Type)
				v.Field(i).Set(given.Value)
				fields, p.contrived = append(fields, field.Name+": "+given.source), p.contrived || field.Type.Kind() != reflect.Bool
			}
		}
	}
	return p.spellType(t) + "{" + strings.Join(fields, ", ") + "}"
}

func (p *program) element(t reflect.Type) value {
	if t.Kind() == reflect.Interface && t.NumMethod() == 0 && p.depth <= maxDepth {
		return p.anything(false)
	}
	return p.argument(t)
}

const maxElements = 5

func (p *program) fillList(v reflect.Value) string {
	t := v.Type()
	how := p.choices.next()
	count := how % (maxElements + 1)
	p.contrived = p.contrived || t.Kind() == reflect.Slice && !isText(t.Elem())
	switch {
	case t.Kind() == reflect.Array:
		count = min(t.Len(), 4*count)
	case how >= 0xf0 && t.Elem().Size() <= 64:
		count = longRuns[p.choices.below(len(longRuns))]
		v.Set(reflect.MakeSlice(t, count, count))
		return "make(" + p.spellType(t) + ", " + strconv.Itoa(count) + ")"
	default:
		v.Set(reflect.MakeSlice(t, count, count))
	}
	elements := make([]string, count)
	for i := range elements {
		given := p.element(t.Elem())
		v.Index(i).Set(given.Value)
		elements[i] = given.source
		if elided, ok := strings.CutPrefix(given.source, p.spellType(t.Elem())+"{"); ok {
			elements[i] = "{" + elided
		}
	}
	return p.spellType(t) + "{" + strings.Join(elements, ", ") + "}"
}

func (p *program) fillMap(v reflect.Value) string {
	t := v.Type()
	v.Set(reflect.MakeMap(t))
	var entries []string
	for n := p.choices.below(3); n > 0 && t.Key().Kind() != reflect.Interface; n-- {
		if key := p.element(t.Key()); !v.MapIndex(key.Value).IsValid() {
			given := p.element(t.Elem())
			v.SetMapIndex(key.Value, given.Value)
			entries = append(entries, key.source+": "+given.source)
		}
	}
	return p.spellType(t) + "{" + strings.Join(entries, ", ") + "}"
}
