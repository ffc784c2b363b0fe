package harness

import (
	"go/token"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// These give Go source for values. Each yields nothing unless the program's source is wanted.

func (p *program) using(path, selector string) string {
	if !p.spelling {
		return ""
	}
	p.imports[path+"="+path] = true
	return path + "." + selector
}

// isNameable reports whether a test outside a type's package can write it.
func isNameable(t reflect.Type) bool {
	if t.Name() != "" {
		isForeignInternal := strings.HasPrefix(t.PkgPath(), "internal/") || strings.Contains(t.PkgPath(), "vendor/")
		return t.PkgPath() == "" || token.IsExported(t.Name()) && !strings.Contains(t.Name(), ".") && !isForeignInternal
	}
	switch t.Kind() {
	case reflect.Map:
		return isNameable(t.Key()) && isNameable(t.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return isNameable(t.Elem())
	case reflect.Struct:
		return t.NumField() == 0
	}
	return t.Kind() == reflect.Interface && t.NumMethod() == 0
}

func (p *program) spellType(t reflect.Type) string {
	if !p.spelling {
		return ""
	}
	switch {
	case t.PkgPath() != "":
		qualifier, _, _ := strings.Cut(t.String(), ".")
		p.imports[qualifier+"="+t.PkgPath()] = true
	case t.Kind() == reflect.Map:
		p.spellType(t.Key())
		p.spellType(t.Elem())
	case t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		p.spellType(t.Elem())
	}
	return strings.ReplaceAll(strings.ReplaceAll(t.String(), "interface {}", "interface{}"), "]uint8", "]byte")
}

func (p *program) zero(t reflect.Type) string {
	switch v := reflect.Zero(t); {
	case t.Kind() == reflect.Struct || t.Kind() == reflect.Array:
		if !isNameable(t) {
			panic(halt{})
		}
		return p.spellType(t) + "{}"
	case t.Kind() == reflect.Bool:
		return p.typedIfNamed(t, "false")
	case t.Kind() == reflect.String:
		return p.typedIfNamed(t, `""`)
	case v.CanInt() || v.CanUint() || v.CanFloat() || v.CanComplex():
		return p.typedIfNamed(t, "0")
	case isNameable(t) && t.Name() != "" && t.Kind() != reflect.Interface:
		return p.spellType(t) + "(nil)"
	}
	return "nil"
}

// typed gives a literal the type that it would not have by itself.
func (p *program) typed(t reflect.Type, literal string) string {
	if name := p.spellType(t); p.spelling && !strings.HasPrefix(literal, name) && !strings.HasPrefix(literal, "make(") && name != "string" && name != "int" {
		return name + "(" + literal + ")"
	}
	return literal
}

func (p *program) typedIfNamed(t reflect.Type, literal string) string {
	if t.PkgPath() != "" && isNameable(t) {
		return p.typed(t, literal)
	}
	return literal
}

func (p *program) spellFloat(t reflect.Type, f float64) string {
	var call string
	switch {
	case math.IsNaN(f):
		call = p.using("math", "NaN()")
	case math.IsInf(f, 0):
		call = p.using("math", "Inf(1)")
	default:
		return strconv.FormatFloat(f, 'g', -1, t.Bits())
	}
	if t.Name() == "float64" {
		return call
	}
	return p.typed(t, call)
}

// longRun is the length from which a run of one byte is written as a repetition.
const longRun = 48

// spellString quotes all but printable ASCII, since fuzzed bytes go on to terminals and files.
func (p *program) spellString(text string) string {
	if !p.spelling {
		return ""
	}
	var parts []string
	plain := 0
	for start, end := 0, 0; start < len(text); start = end {
		for end < len(text) && text[end] == text[start] {
			end++
		}
		if end-start < longRun {
			continue
		}
		if plain < start {
			parts = append(parts, strconv.QuoteToASCII(text[plain:start]))
		}
		parts, plain = append(parts, p.using("strings", "Repeat("+strconv.QuoteToASCII(text[start:start+1])+", "+strconv.Itoa(end-start)+")")), end
	}
	if plain < len(text) || parts == nil {
		parts = append(parts, strconv.QuoteToASCII(text[plain:]))
	}
	return strings.Join(parts, " + ")
}

// spellBytes writes a short slice element by element, since a converted string may have capacity to spare.
func (p *program) spellBytes(text []byte) string {
	if !p.spelling {
		return ""
	}
	isPlain := !slices.ContainsFunc(text, func(b byte) bool { return b > '~' || b < ' ' && b != '\n' && b != '\r' && b != '\t' })
	if len(text) == 0 || !isPlain && len(text) <= longRun {
		elements := make([]string, len(text))
		for i, b := range text {
			elements[i] = "0x" + strconv.FormatUint(uint64(b)|0x100, 16)[1:]
		}
		return "[]byte{" + strings.Join(elements, ", ") + "}"
	}
	converted := "[]byte(" + p.spellString(string(text)) + ")"
	if p.runner.needsExactCapacity {
		return converted + "[:" + strconv.Itoa(len(text)) + ":" + strconv.Itoa(len(text)) + "]"
	}
	return converted
}

// source gives the program's statements, one a line, and the imports that they need as NAME=PATH.
// The last is an expression, since it is the one that goes wrong.
func (p *program) source() (text, imports string) {
	var lines []string
	later := ""
	for i := len(p.statements) - 1; i >= 0; i-- {
		s := p.statements[i]
		line, names, isUsed := s.value, slices.Clone(s.names), false
		for j, name := range names {
			if mentions(later, name) {
				isUsed = true
			} else {
				names[j] = "_"
			}
		}
		if isUsed {
			line = strings.Join(names, ", ") + " := " + line
		} else if len(names) > 0 && later != "" {
			line = strings.Join(names, ", ") + " = " + line
		}
		lines, later = append(lines, line), later+" "+s.value
	}
	if len(lines) > 0 && len(p.statements[len(lines)-1].names) > 0 {
		lines[0] += HasResults
	}
	slices.Reverse(lines)
	var needed []string
	for imported := range p.imports {
		if name, _, _ := strings.Cut(imported, "="); mentions(later, name) {
			needed = append(needed, imported)
		}
	}
	slices.Sort(needed)
	return strings.Join(lines, "\n"), strings.Join(needed, " ")
}

// mentions reports whether source has an identifier outside its strings.
func mentions(source, name string) bool {
	for source != "" {
		if quoted, err := strconv.QuotedPrefix(source); err == nil {
			source = source[len(quoted):]
			continue
		}
		end := strings.IndexAny(source+" ", " .,:&*()[]{}\"")
		if source[:end] == name {
			return true
		}
		source = source[max(end, 1):]
	}
	return false
}
