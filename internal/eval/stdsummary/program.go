package stdsummary

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/stdsummary/caller"
)

const callerPath = "github.com/intlint/intlint/internal/eval/stdsummary/caller"

// A program is the source of a call of caller.Main, with the claims that it is to check.
type program struct {
	imports strings.Builder
	values  []string
	sources []int // the values that make arguments
	claims  []caller.Claim
}

func newProgram(packages []analysed.Package) *program {
	p := new(program)
	for _, pkg := range packages {
		if !slices.Contains(Callable, pkg.PkgPath) {
			continue
		}
		before := len(p.values)
		alias := strings.ReplaceAll(pkg.PkgPath, "/", "_")
		p.addFunctions(pkg, alias)
		p.addVariables(pkg.Types.Scope(), alias)
		if len(p.values) > before {
			fmt.Fprintf(&p.imports, "import %s %q\n", alias, pkg.PkgPath)
		}
	}
	return p
}

func (p *program) addFunctions(pkg analysed.Package, alias string) {
	for f := range functionsOf(pkg) {
		expr, ok := expression(f.Func, alias)
		if !ok || slices.Contains(uncallable, f.String()) {
			continue
		}
		if f.claims() {
			p.claims = append(p.claims, caller.Claim{Name: f.String(), Value: len(p.values), Summary: *f.summary})
		}
		// Other methods, such as big.Int.ModSqrt, can take for ever to make a value.
		isSource := f.Signature().Recv() == nil || strings.HasPrefix(f.Name(), "Set")
		if isSource {
			p.sources = append(p.sources, len(p.values))
		}
		if isSource || f.claims() {
			p.values = append(p.values, expr)
		}
	}
}

// addVariables supplies ready-made objects, such as base64.StdEncoding.
func (p *program) addVariables(scope *types.Scope, alias string) {
	for _, name := range scope.Names() {
		if v, ok := scope.Lookup(name).(*types.Var); ok && v.Exported() {
			switch v.Type().Underlying().(type) {
			case *types.Pointer, *types.Struct, *types.Interface:
				p.sources = append(p.sources, len(p.values))
				p.values = append(p.values, alias+"."+name)
			}
		}
	}
}

func (p *program) source() []byte {
	text := fmt.Appendf(nil, "package main\n\nimport \"reflect\"\nimport %q\n%s\nvar library = []reflect.Value{\n", callerPath, &p.imports)
	for _, value := range p.values {
		text = fmt.Appendf(text, "\treflect.ValueOf(%s),\n", value)
	}
	return append(text, "}\n\nfunc main() { caller.Main(library) }\n"...)
}

// expression names a function from another package, with any receiver as its first parameter.
func expression(fn *types.Func, alias string) (string, bool) {
	sig := fn.Signature()
	if sig.Recv() == nil {
		args, ok := typeArguments(sig, nil)
		return alias + "." + fn.Name() + args, ok
	}
	receiver, star := types.Unalias(sig.Recv().Type()), ""
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver, star = types.Unalias(pointer.Elem()), "*"
	}
	named := receiver.(*types.Named).Obj()
	return fmt.Sprintf("(%s%s.%s).%s", star, alias, named.Name(), fn.Name()), named.Exported() && sig.RecvTypeParams().Len() == 0
}

var (
	intType    = types.Typ[types.Int]
	candidates = []types.Type{intType, types.NewSlice(intType), types.NewMap(intType, intType)}
)

// typeArguments completes a list of type arguments that satisfies the function's constraints.
func typeArguments(sig *types.Signature, chosen []types.Type) (string, bool) {
	if sig.TypeParams().Len() == 0 {
		return "", true
	}
	if len(chosen) == sig.TypeParams().Len() {
		var names []string
		for _, t := range chosen {
			names = append(names, t.String())
		}
		_, err := types.Instantiate(nil, sig, chosen, true)
		return "[" + strings.Join(names, ", ") + "]", err == nil
	}
	for _, candidate := range candidates {
		if args, ok := typeArguments(sig, append(slices.Clip(chosen), candidate)); ok {
			return args, true
		}
	}
	return "", false
}
