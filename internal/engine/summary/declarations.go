package summary

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/engine/directive"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// Declarations are what directives, here and in imported packages, say of types, fields and functions.
type Declarations struct {
	// Problems are the range directives that cannot be applied.
	Problems []Problem

	pass      *analysis.Pass
	classes   *graph.Classes
	declared  map[types.Object]DeclFact
	promises  map[*types.Func][]spec.Promise
	wrapping  []directive.Directive
	contracts ContractsFact
}

// A Problem says what is wrong with a directive.
type Problem struct {
	Pos     token.Pos
	Message string
}

// A DeclFact is what the declaration of a type, field or constant says of it.
type DeclFact struct {
	HasRange  bool
	Range     interval.Range // its contract
	Wraps     bool           // modular arithmetic is meant
	WordSized bool           // a constant that depends on the size of int
}

// AFact marks the type as a fact.
func (*DeclFact) AFact() {}

func (*DeclFact) String() string { return "declaration" }

// A ContractsFact marks a package that declares a contract, or depends on one that does.
type ContractsFact struct{ Declarer string }

// AFact marks the type as a fact.
func (*ContractsFact) AFact() {}

func (*ContractsFact) String() string { return "contracts" }

// DeclaredFactTypes are those that Declare exports.
var DeclaredFactTypes = []analysis.Fact{new(DeclFact), new(ContractsFact)}

// Declare reads the declarations of a package and publishes their facts. It needs no type information for function bodies.
func Declare(pass *analysis.Pass) *Declarations {
	d := readDeclarations(pass)
	if d.SeesContracts() {
		pass.ExportPackageFact(&d.contracts)
	}
	for object, fact := range d.declared {
		if object.Pkg() == pass.Pkg && fact != (DeclFact{}) {
			pass.ExportObjectFact(object, &fact)
		}
	}
	return d
}

func readDeclarations(pass *analysis.Pass) *Declarations {
	d := &Declarations{pass: pass, classes: graph.NewClasses(WordBits(pass)), declared: map[types.Object]DeclFact{}, promises: map[*types.Func][]spec.Promise{}}
	for _, file := range pass.Files {
		for _, found := range directive.InFile(pass.Fset, file) {
			switch {
			case found.Problem != "":
			case found.Verb == directive.Range:
				d.contracts.Declarer = pass.Pkg.Path()
				if err := d.applyRange(found); err != nil {
					d.Problems = append(d.Problems, Problem{found.Pos, err.Error()})
				}
			case found.Verb == directive.Wraps:
				d.wrapping = append(d.wrapping, found)
				if decl, ok := found.Node.(*ast.TypeSpec); ok && pass.TypesInfo.Defs[decl.Name] != nil {
					d.update(pass.TypesInfo.Defs[decl.Name], func(fact *DeclFact) { fact.Wraps = true })
				}
			}
		}
	}
	for _, imported := range pass.Pkg.Imports() {
		if !d.SeesContracts() {
			pass.ImportPackageFact(imported, &d.contracts)
		}
	}
	d.findWordSized()
	return d
}

// SeesContracts reports whether any contract can concern the package. Most need no search for breaches.
func (d *Declarations) SeesContracts() bool { return d.contracts.Declarer != "" }

// WordBits is the width of int on the target.
func WordBits(pass *analysis.Pass) int { return 8 * int(pass.TypesSizes.Sizeof(types.Typ[types.Int])) }

func (d *Declarations) update(object types.Object, change func(*DeclFact)) {
	fact := d.declared[object]
	change(&fact)
	d.declared[object] = fact
}

func (d *Declarations) factOf(object types.Object) DeclFact {
	fact, known := d.declared[object]
	if !known && object.Pkg() != nil && object.Pkg() != d.pass.Pkg {
		var imported DeclFact
		d.pass.ImportObjectFact(object, &imported)
		fact, d.declared[object] = imported, imported
	}
	return fact
}

func (d *Declarations) factOfType(t types.Type) DeclFact {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return d.factOf(named.Origin().Obj())
	}
	return DeclFact{}
}

// TypeRange returns the contract of a named type.
func (d *Declarations) TypeRange(t types.Type) (interval.Range, bool) {
	fact := d.factOfType(t)
	return fact.Range, fact.HasRange
}

// FieldRange returns the contract of a struct field.
func (d *Declarations) FieldRange(field *types.Var) (interval.Range, bool) {
	fact := d.factOf(field.Origin())
	return fact.Range, fact.HasRange
}

// Promises returns the declared ranges of a function's parameters and results.
func (src *Source) Promises(fn *types.Func) []spec.Promise {
	if described := src.external(fn.Origin()); described != nil {
		return described.Promises
	}
	return src.promises[fn.Origin()]
}

// IsGenericResult reports whether a value is returned as a type parameter, by code that knows nothing of its contract.
func IsGenericResult(n *graph.Node) bool {
	call := n.Call()
	if call == nil || call.Callee.Object == nil || call.Callee.Object.Signature().TypeParams().Len() == 0 {
		return false
	}
	_, generic := types.Unalias(call.Callee.Object.Signature().Results().At(n.Index).Type()).(*types.TypeParam)
	return generic
}

// Wraps reports whether modular arithmetic is declared to be meant at a position, or for a type.
func (d *Declarations) Wraps(pos token.Pos, t types.Type) bool {
	return d.factOfType(t).Wraps || slices.ContainsFunc(d.wrapping, func(w directive.Directive) bool { return w.Covers(pos) })
}

func (d *Declarations) applyRange(found directive.Directive) error {
	info := d.pass.TypesInfo
	var objects []types.Object
	switch node := found.Node.(type) {
	case *ast.FuncDecl:
		return d.promise(found, info.Defs[node.Name].(*types.Func))
	case *ast.TypeSpec:
		if node.Assign.IsValid() {
			return fmt.Errorf("%s is an alias; only a defined type can have a range", node.Name.Name)
		}
		if named := info.Defs[node.Name]; named != nil {
			objects = append(objects, named)
		}
	case *ast.Field:
		for _, name := range node.Names {
			if field, ok := info.Defs[name].(*types.Var); ok && field.IsField() {
				objects = append(objects, field)
			}
		}
	}
	if objects == nil {
		return fmt.Errorf("a range belongs on a named integer type, a named struct field or a function")
	}
	if found.Name != "" {
		return fmt.Errorf("the range of a type or field takes no name, but has %q", found.Name)
	}
	for _, object := range objects {
		r, err := d.resolveRange(found, object.Name(), object.Type())
		if err != nil {
			return err
		}
		if d.declared[object].HasRange {
			return fmt.Errorf("%s already has a range", object.Name())
		}
		d.update(object, func(fact *DeclFact) { fact.HasRange, fact.Range = true, r })
	}
	return nil
}

func (d *Declarations) promise(found directive.Directive, fn *types.Func) error {
	sig := fn.Signature()
	params := slices.Collect(sig.Params().Variables())
	if sig.Recv() != nil {
		params = slices.Insert(params, 0, sig.Recv())
	}
	results := slices.Collect(sig.Results().Variables())
	if found.Name == "" {
		return fmt.Errorf("a range on a function names a parameter or a result: //intlint:range NAME LO..HI")
	}
	named := func(v *types.Var) bool { return v.Name() == found.Name }
	promise := spec.Promise{Index: slices.IndexFunc(params, named), Name: found.Name}
	if promise.Index < 0 {
		params, promise.Result, promise.Index = results, true, slices.IndexFunc(results, named)
	}
	// A sole result without a name of its own answers to "result" and "return".
	if promise.Index < 0 && len(results) > 0 && results[0].Name() == "" && (found.Name == "result" || found.Name == "return") {
		promise.Index = 0
	}
	if promise.Index < 0 {
		return fmt.Errorf("%s has no parameter or result named %s", fn.Name(), found.Name)
	}
	var err error
	if promise.Range, err = d.resolveRange(found, found.Name, params[promise.Index].Type()); err == nil {
		d.promises[fn] = append(d.promises[fn], promise)
	}
	return err
}

func (d *Declarations) resolveRange(found directive.Directive, name string, t types.Type) (interval.Range, error) {
	class := d.classes.Of(t)
	if class.Sort != graph.Integer || class.MixesKinds {
		return interval.Range{}, fmt.Errorf("%s is not an integer, so it cannot have a range", name)
	}
	r := class.Range
	for _, end := range []struct {
		text  string
		value *interval.Int
	}{{found.Lo, &r.Lo}, {found.Hi, &r.Hi}} {
		if end.text == "" {
			continue
		}
		value, err := d.resolveEnd(end.text, found.Pos)
		if err != nil {
			return r, err
		}
		if !class.Range.Has(value) {
			return r, fmt.Errorf("%s is outside %s, the values that %s can have", end.text, class.Range, name)
		}
		*end.value = value
	}
	if r.IsEmpty() {
		return r, fmt.Errorf("the range %s..%s is empty", r.Lo, r.Hi)
	}
	return r, nil
}

func (d *Declarations) resolveEnd(text string, pos token.Pos) (interval.Int, error) {
	if value, ok := interval.Parse(text); ok {
		return value, nil
	}
	name, negated := strings.CutPrefix(text, "-")
	scope := d.pass.Pkg.Scope()
	if inner := scope.Innermost(pos); inner != nil {
		scope = inner
	}
	first, member, qualified := strings.Cut(name, ".")
	_, object := scope.LookupParent(first, token.NoPos)
	if qualified {
		imported, ok := object.(*types.PkgName)
		if !ok {
			return interval.Int{}, fmt.Errorf("%s: this file does not import %s", text, first)
		}
		object = imported.Imported().Scope().Lookup(member)
	}
	if c, ok := object.(*types.Const); ok {
		if value, ok := graph.IntOf(c.Val()); ok && negated {
			return value.Neg(), nil
		} else if ok {
			return value, nil
		}
	}
	return interval.Int{}, fmt.Errorf("%s is not an integer constant", text)
}
