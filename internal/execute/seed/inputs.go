package seed

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// A rank says how likely a literal is to be an input.
type rank uint8

const (
	likely   rank = iota
	doubtful      // an expected result, or a lone word
	ranks
)

var (
	// labelName matches the fields and variables that describe a case.
	labelName = regexp.MustCompile(`(?i)^((test|case)_?)?(name|desc|description|title|comment|reason|about|note)$` +
		`|^(want|wanted|exp|expect|expected)?_?err(or)?_?(s|msg|message|str|string|text|contains)?$`)
	resultName = regexp.MustCompile(`(?i)^(want|expect|exp$|out|result|golden)`)
	loneWord   = regexp.MustCompile(`^[\w-]*$`)

	// reportName matches the functions whose literal arguments are for people, or name files.
	reportName = regexp.MustCompile(`^((Error|Fatal|Log|Skip|Print|Panic|Wrap|Warn|Debug|Info|Fail)(f|ln)?|panic|print|println` +
		`|Getenv|Setenv|ReadFile|ReadDir|Glob|EqualError|ErrorContains|NoError|NoErrorf|Describe|It)$`)
	reportPackages = []string{"errors", "flag", "log", "os/exec", "path/filepath", "regexp"}
	formatName     = regexp.MustCompile(`^(Sprintf|Fprintf|Appendf|Sscanf)$`)
	formatVerb     = regexp.MustCompile(`%[-+#\d.]*[vsdqxXwTcf]`)
)

// A collector finds the inputs in one declaration.
type collector struct {
	evaluator
	inputs [ranks][]string
	fields map[string][]string // of the struct types that it declares, by name
}

func inputsOf(s *suite, d *declaration, globals map[*declaration]constantValue) [ranks][]string {
	c := &collector{evaluator: evaluator{suite: s, globals: globals, locals: map[string]constantValue{}}, fields: map[string][]string{}}
	c.walk(d, d.node, likely)
	return c.inputs
}

func (c *collector) walk(d *declaration, root ast.Node, r rank) {
	ast.Inspect(root, func(node ast.Node) bool {
		if expr, ok := node.(ast.Expr); ok {
			if _, isName := expr.(*ast.Ident); isName {
				return false // its value is taken where it is declared
			}
			if v := c.eval(expr); v.isText {
				c.add(v.text, r)
				return false
			}
		}
		switch node := node.(type) {
		case *ast.TypeSpec:
			c.fields[node.Name.Name] = c.fieldNames(node.Type)
		case *ast.StructType:
			return false // for its tags
		case *ast.AssignStmt:
			c.assign(d, node.Lhs, node.Tok, node.Rhs, r)
			return false
		case *ast.ValueSpec:
			var names []ast.Expr
			for _, name := range node.Names {
				names = append(names, name)
			}
			c.assign(d, names, token.DEFINE, node.Values, r)
			return false
		case *ast.CompositeLit:
			c.composite(d, node, node.Type, r)
			return false
		case *ast.CallExpr:
			c.call(d, node, r)
			return false
		}
		return true
	})
}

func (c *collector) add(text string, r rank) {
	if decoded, ok := plainHex(text); ok {
		c.inputs[r] = append(c.inputs[r], decoded)
	}
	if loneWord.MatchString(text) {
		r = doubtful
	}
	c.inputs[r] = append(c.inputs[r], text)
}

// named walks the value of a field or a variable.
func (c *collector) named(d *declaration, name string, value ast.Expr, r rank) {
	if resultName.MatchString(name) {
		r = doubtful
	}
	if !labelName.MatchString(name) || !c.eval(value).isText {
		c.walk(d, value, r)
	}
}

func (c *collector) assign(d *declaration, left []ast.Expr, op token.Token, right []ast.Expr, r rank) {
	for i, value := range right {
		if i >= len(left) {
			return
		}
		if op == token.ADD_ASSIGN && c.eval(left[i]).isText && c.eval(value).isText {
			value = &ast.BinaryExpr{X: left[i], Op: token.ADD, Y: value}
		}
		c.named(d, lastName(left[i]), value, r)
		if name, ok := left[i].(*ast.Ident); ok {
			c.locals[name.Name] = c.eval(value)
		}
	}
}

// composite walks a literal of the given type, which the rows of a table leave out.
func (c *collector) composite(d *declaration, lit *ast.CompositeLit, typ ast.Expr, r rank) {
	var element ast.Expr
	switch typ := typ.(type) {
	case *ast.ArrayType:
		element = typ.Elt
	case *ast.MapType:
		element = typ.Value
	}
	fields := c.fieldNames(typ)
	for i, value := range lit.Elts {
		var name string
		if pair, ok := value.(*ast.KeyValueExpr); ok {
			name, value = lastName(pair.Key), pair.Value
			// A table that is a map of structs is most often keyed by the names of its cases.
			if c.fieldNames(element) == nil {
				c.walk(d, pair.Key, r)
			} else {
				c.walk(d, pair.Key, doubtful)
			}
		} else if i < len(fields) {
			name = fields[i]
		}
		row, ok := value.(*ast.CompositeLit)
		if !ok || row.Type != nil || element == nil {
			c.named(d, name, value, r)
		} else if v := c.literal(row, element); v.isText {
			c.add(v.text, r)
		} else {
			c.composite(d, row, element, r)
		}
	}
}

func (c *collector) fieldNames(typ ast.Expr) []string {
	if names, ok := c.fields[lastName(typ)]; ok {
		return names
	}
	if declared, ok := c.suite.types[lastName(typ)]; ok {
		typ = declared
	}
	structType, ok := typ.(*ast.StructType)
	if !ok {
		return nil
	}
	var names []string
	for _, field := range structType.Fields.List {
		if len(field.Names) == 0 {
			names = append(names, lastName(field.Type))
		}
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
	}
	return names
}

func (c *collector) call(d *declaration, call *ast.CallExpr, r rank) {
	c.walk(d, call.Fun, r)
	name, from := lastName(call.Fun), ""
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		from = d.imports[lastName(selector.X)]
	}
	isTarget := c.suite.target(d, call.Fun) != ""
	isSubtest := name == "Run" && len(call.Args) == 2
	isReport := isSubtest || reportName.MatchString(name) || slices.Contains(reportPackages, from)
	for _, arg := range call.Args {
		switch v := c.eval(arg); {
		case isTarget && v.isText:
			c.inputs[likely] = append(c.inputs[likely], v.text)
			c.add(v.text, likely)
		case isTarget:
			c.walk(d, arg, likely)
		case v.isText && (isReport || formatName.MatchString(name) && formatVerb.MatchString(v.text)):
		case strings.HasSuffix(from, "/assert") || strings.HasSuffix(from, "/require"):
			c.walk(d, arg, doubtful)
		default:
			c.walk(d, arg, r)
		}
	}
}
