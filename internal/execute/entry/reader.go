package entry

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A reader turns the syntax of one declaration into the edges of its node.
type reader struct {
	*graph
	info     *types.Info
	settings *settings
	from     *node
	origins  *origins
	openings map[*ast.CallExpr]*Opening // of the file

	called    map[ast.Expr]origin // the names and literals that are called where they stand, with their arguments
	opens     map[ast.Expr]*node  // by the name in a call that opens a file for reading
	mayBeDone bool                // a return statement has gone by
}

func (r *reader) visit(syntax ast.Node, stack []ast.Node) bool {
	conversions(r.info, syntax, stack, r.box)
	switch syntax := syntax.(type) {
	case *ast.CallExpr:
		r.call(syntax, stack)
	case *ast.SelectorExpr:
		r.selector(syntax, stack)
	case *ast.Ident:
		r.name(syntax, stack)
	case *ast.AssignStmt:
		for _, target := range syntax.Lhs {
			r.store(target)
		}
	case *ast.KeyValueExpr:
		if key, ok := syntax.Key.(*ast.Ident); ok && r.isFuncField(r.info.Uses[key]) {
			r.store(key)
		}
	case *ast.UnaryExpr:
		r.receive(syntax, stack)
	case *ast.BlockStmt:
		r.localFuncs(syntax)
	case *ast.IfStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SelectStmt:
		for inner := range ast.Preorder(syntax) {
			if _, ok := inner.(*ast.ReturnStmt); ok || r.mayBeDone {
				r.mayBeDone = true
				break
			}
		}
	}
	return true
}

// add completes an edge from where its reference stands.
func (r *reader) add(e edge, stack []ast.Node) {
	e.isConditional = r.mayBeDone
	var options []*types.Func
	for i, outer := range stack {
		if isBody(outer, stack[i+1:]) {
			options = append(options, r.settings.enablers(outer)...)
		}
		switch outer := outer.(type) {
		case *ast.FuncLit:
			if _, isCalled := r.called[outer]; !isCalled {
				e.isLater = true
			}
		case *ast.IfStmt, *ast.CaseClause, *ast.CommClause, *ast.ForStmt, *ast.RangeStmt, *ast.GoStmt:
			e.isConditional = true
		}
	}
	// A decoder that reads files only on request may be called. The option that makes the request may not.
	for _, option := range options {
		r.node(option).add(edge{to: e.to, dispatch: e.dispatch, arguments: anywhere, isLater: true, isEnabled: true})
		e.needsOption = true
	}
	r.from.add(e)
}

// isBody reports whether the way down from a loop or an if statement goes through its body.
func isBody(statement ast.Node, below []ast.Node) bool {
	switch statement := statement.(type) {
	case *ast.RangeStmt:
		return len(below) > 0 && below[0] == statement.Body
	case *ast.IfStmt:
		return len(below) > 0 && below[0] == statement.Body
	}
	return false
}

// reference is the edge for the name of a function. Anything may be passed to one that is not called on the spot.
func (r *reader) reference(name *ast.Ident) edge {
	if arguments, isCalled := r.called[name]; isCalled {
		return edge{arguments: arguments}
	}
	return edge{arguments: anywhere, isLater: true}
}

func (r *reader) box(t types.Type) {
	if c := r.concrete(t); c != nil && !slices.Contains(r.from.boxes, c) {
		r.from.boxes = append(r.from.boxes, c)
	}
}

func (r *reader) name(name *ast.Ident, stack []ast.Node) {
	// Generic code calls the methods of its type arguments as if through an interface.
	for argument := range r.info.Instances[name].TypeArgs.Types() {
		r.box(argument)
	}
	switch object := r.info.Uses[name].(type) {
	case *types.Func:
		if recv := object.Signature().Recv(); recv == nil || !types.IsInterface(recv.Type()) {
			e := r.reference(name)
			if e.to = r.opens[name]; e.to != nil {
				r.add(e, stack)
			} else if e.to = r.node(object); e.to.effect != harmless || !r.isLeaf(object.Pkg()) {
				r.add(e, stack)
			}
		}
	case *types.Var:
		if r.isFuncField(object) || isGlobal(object) && r.holdsCode(object.Type()) || effectOf(object) != harmless {
			_, isCalled := r.called[name]
			r.add(edge{to: r.node(object), arguments: anywhere, isCall: isCalled}, stack)
		}
	}
}

func (r *reader) selector(s *ast.SelectorExpr, stack []ast.Node) {
	if x, ok := s.X.(*ast.Ident); ok && isC(r.info.Uses[x]) {
		if _, isCalled := r.called[s.Sel]; isCalled && !isCConversion(s.Sel.Name) {
			r.add(edge{to: r.newNode("C."+s.Sel.Name, callsC)}, stack)
		}
		return
	}
	selection := r.info.Selections[s]
	if selection == nil || selection.Kind() == types.FieldVal {
		return
	}
	recv := selection.Obj().(*types.Func).Signature().Recv().Type()
	if types.IsInterface(selection.Recv()) {
		recv = selection.Recv() // It may ask for more than the interface that declares the method.
	}
	if iface, ok := recv.Underlying().(*types.Interface); ok {
		e := r.reference(s.Sel)
		e.dispatch = r.dispatch(iface, s.Sel.Name)
		r.add(e, stack)
	} else if r.from.name == "init" {
		r.store(s.X) // as in registry.Add(x)
	}
}

func (r *reader) call(call *ast.CallExpr, stack []ast.Node) {
	arguments := r.origins.ofCall(call)
	r.called[calledPart(call.Fun)] = arguments
	callee, ok := typeutil.Callee(r.info, call).(*types.Func)
	if !ok || !r.isLeaf(callee.Pkg()) {
		return
	}
	r.opening(call, callee)
	if callsBack[callee.FullName()] {
		for _, argument := range call.Args {
			r.called[calledPart(argument)] = anywhere
		}
	}
	// Without its body, a function is taken to use every method that it asks for.
	for parameter := range callee.Signature().Params().Variables() {
		t := parameter.Type()
		if slice, ok := t.(*types.Slice); ok {
			t = slice.Elem()
		}
		if iface, ok := t.Underlying().(*types.Interface); ok {
			for m := range iface.Methods() {
				r.add(edge{dispatch: r.dispatch(iface, m.Name()), arguments: arguments}, stack)
			}
		}
	}
}

// opening gives a node of its own to a call that reads a file by its name.
func (r *reader) opening(call *ast.CallExpr, callee *types.Func) {
	switch callee.FullName() {
	case "os.Open", "os.ReadFile", "os.ReadDir", "io/ioutil.ReadFile", "io/ioutil.ReadDir":
	case "os.OpenFile":
		if len(call.Args) != 3 || !isReadOnly(r.info.Types[call.Args[1]].Value) {
			return
		}
	default:
		return
	}
	n := r.newNode(callee.Pkg().Name()+"."+callee.Name(), opensFiles)
	n.opening, r.opens[calledPart(call.Fun)] = r.openings[call], n
}

// localFuncs takes f := func() { … } to be called, if a later statement calls f.
func (r *reader) localFuncs(block *ast.BlockStmt) {
	for _, statement := range block.List {
		assign, ok := statement.(*ast.AssignStmt)
		if !ok || assign.Tok != token.DEFINE {
			continue
		}
		literal, ok := assign.Rhs[0].(*ast.FuncLit)
		if !ok {
			continue
		}
		variable := r.info.ObjectOf(assign.Lhs[0].(*ast.Ident))
		for inner := range ast.Preorder(block) {
			if call, ok := inner.(*ast.CallExpr); ok && typeutil.Callee(r.info, call) == variable {
				r.called[literal] = anywhere
			}
		}
	}
}

// receive notes <-time.After(d), which sleeps, unless it is the time limit of a select.
func (r *reader) receive(x *ast.UnaryExpr, stack []ast.Node) {
	if x.Op != token.ARROW {
		return
	}
	channel, ok := r.info.TypeOf(x.X).(*types.Chan)
	if !ok || channel.Elem().String() != "time.Time" {
		return
	}
	for _, outer := range stack {
		if clause, ok := outer.(*ast.CommClause); ok && x.Pos() < clause.Colon {
			return
		}
	}
	r.add(edge{to: r.newNode("a timer", sleeps), arguments: r.origins.of(x.X)}, stack)
}

// store notes the variable, and the field, that an assignment to target changes.
func (r *reader) store(target ast.Expr) {
	switch target := ast.Unparen(target).(type) {
	case *ast.IndexExpr:
		r.store(target.X)
	case *ast.StarExpr:
		r.store(target.X)
	case *ast.SelectorExpr:
		r.store(target.X)
		r.store(target.Sel)
	case *ast.Ident:
		object := r.info.Uses[target]
		if r.isFuncField(object) || isGlobal(object) && r.holdsCode(object.Type()) {
			if n := r.node(object); !slices.Contains(r.from.stores, n) {
				r.from.stores = append(r.from.stores, n)
			}
		}
	}
}

// isFuncField reports whether object is a field for a function, or for a table of them.
func (r *reader) isFuncField(object types.Object) bool {
	field, ok := object.(*types.Var)
	if !ok || !field.IsField() {
		return false
	}
	t := field.Type().Underlying()
	if table, ok := t.(interface{ Elem() types.Type }); ok {
		t = table.Elem().Underlying()
	}
	_, isFunc := t.(*types.Signature)
	return isFunc
}

// calledPart strips the qualifier and the type arguments from the function of a call.
func calledPart(fun ast.Expr) ast.Expr {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.SelectorExpr:
		return fun.Sel
	case *ast.IndexExpr:
		return calledPart(fun.X)
	case *ast.IndexListExpr:
		return calledPart(fun.X)
	default:
		return fun
	}
}

func isGlobal(object types.Object) bool {
	v, ok := object.(*types.Var)
	return ok && v.Kind() == types.PackageVar
}

func isC(object types.Object) bool {
	name, ok := object.(*types.PkgName)
	return ok && name.Imported().Path() == "C"
}
