package directive

import (
	"fmt"
	"go/parser"
	"go/token"
	"reflect"
	"strings"
	"testing"
)

var wellFormed = map[string]Directive{
	"//intlint:ignore underflow checked above":   {Verb: Ignore, Form: "intlint:ignore", Rules: []string{"underflow"}, Reason: "checked above"},
	"//intlint:ignore bounds,negindex -- why":    {Verb: Ignore, Form: "intlint:ignore", Rules: []string{"bounds", "negindex"}, Reason: "why"},
	"//intlint:ignore\tbounds, negindex // why ": {Verb: Ignore, Form: "intlint:ignore", Rules: []string{"bounds", "negindex"}, Reason: "why"},
	"//intlint:wraps":                            {Verb: Wraps, Form: "intlint:wraps"},
	"//intlint:wraps sequence numbers":           {Verb: Wraps, Form: "intlint:wraps", Reason: "sequence numbers"},
	"//intlint:range 0..":                        {Verb: Range, Form: "intlint:range", Lo: "0"},
	"//intlint:range ..math.MaxInt8 // why":      {Verb: Range, Form: "intlint:range", Hi: "math.MaxInt8"},
	"//intlint:range n -1_000..0xff":             {Verb: Range, Form: "intlint:range", Name: "n", Lo: "-1_000", Hi: "0xff"},
	"//nolint:errcheck,intlint // why":           {Verb: NoLint, Form: "nolint:intlint", Reason: "why"},
	"// nolint: IntLint":                         {Verb: NoLint, Form: "nolint:intlint"},
	"//nolint":                                   {Verb: NoLint, Form: "nolint", Blanket: true},
	"//nolint:all":                               {Verb: NoLint, Form: "nolint", Blanket: true},
	"//nolint:gosec // why":                      {Verb: Gosec, Form: "nolint:gosec", Reason: "why", Blanket: true},
	"// #nosec":                                  {Verb: Gosec, Form: "#nosec", Blanket: true},
	"//#nosec G115 G304,G602 -- not G109":        {Verb: Gosec, Form: "#nosec", Rules: []string{"G115", "G602"}, Reason: "not G109"},
	"/* Small.\n #nosec G115: it fits */":        {Verb: Gosec, Form: "#nosec", Rules: []string{"G115"}, Reason: "it fits"},
	"//gosec:disable G109 -- why":                {Verb: Gosec, Form: "gosec:disable", Rules: []string{"G109"}, Reason: "why"},
}

var malformed = map[string]string{
	"//intlint:ignore":             "names no rule",
	"//intlint:ignore -- why":      "names no rule",
	"//intlint:ignore bounds":      "lacks a reason",
	"//intlint:ignore bounds --":   "lacks a reason",
	"// intlint:ignore bounds why": "no space after the slashes",
	"/*intlint:wraps*/":            "line comment",
	"//intlint:ingore bounds why":  `unknown directive "//intlint:ingore"`,
	"//intlint:range":              "takes [NAME] LO..HI",
	"//intlint:range 0 .. 9":       "no space around the dots",
	"//intlint:range ..":           "at least one end",
	"//intlint:range 0...9":        `".9" is neither`,
	"//intlint:range 0..1e3":       `"1e3" is neither`,
	"//intlint:range --1..":        `"--1" is neither`,
	"//intlint:range 9..-9":        "is empty",
}

func TestParse(t *testing.T) {
	for comment, want := range wellFormed {
		if got, ok := parse(comment); !ok || !reflect.DeepEqual(got, want) {
			t.Errorf("parse(%q) = %+v, %v; want %+v", comment, got, ok, want)
		}
	}
	for comment, want := range malformed {
		if got, ok := parse(comment); !ok || !strings.Contains(got.Problem, want) {
			t.Errorf("parse(%q) has problem %q; want %q", comment, got.Problem, want)
		}
	}
	for _, comment := range []string{
		"// intlint: a linter", "//nolint:errcheck", "// nolint comments are read too", "/* nolint:intlint */",
		"// #nosec G304", "// see #nosec", "// gosec:disable G115", "//gosec:disabled", "//\t//intlint:wraps",
	} {
		if got, ok := parse(comment); ok {
			t.Errorf("parse(%q) = %+v; want no directive", comment, got)
		}
	}
}

// Each directive's reason is the lines that it covers and its node.
const placed = `//intlint:wraps 1-47 <nil>
package p

// T is documented.
//
//intlint:wraps 7-7 *ast.TypeSpec
type T int

type (
	U int //intlint:wraps 10-10 *ast.TypeSpec
	S struct {
		//intlint:wraps 13-13 *ast.Field
		a int
		b int //intlint:wraps 14-14 *ast.Field
	}
)

//intlint:wraps 19-44 *ast.FuncDecl
func f(a int) { //intlint:wraps 19-19 *ast.FuncDecl
	//intlint:wraps 22-24 *ast.IfStmt
	// More prose.
	if a > 0 {
		a-- //intlint:wraps 23-23 *ast.IncDecStmt
	}
//line other.y:900
	_ = []int{
		//intlint:wraps 28-29 <nil>
		a +
			1,
		2, //intlint:wraps 30-30 <nil>
	}
	f(a +
		1) // #nosec -- 32-33 *ast.ExprStmt
	f(a +
		1) //intlint:wraps 35-35 *ast.ExprStmt
	/* #nosec -- 36-36 *ast.IncDecStmt */ a++
	if a > 0 {
		//intlint:wraps 38-38 <nil>
	} else {
		a++
	}
	//intlint:wraps 43-43 *ast.TypeSpec
	type local int
}

//intlint:wraps 47-47 <nil>
var v = 1`

func TestWhatADirectiveCovers(t *testing.T) {
	for _, src := range []string{placed, "\ufeff" + strings.ReplaceAll(placed, "\n", "\r\n")} {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", src, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		found := InFile(fset, file)
		if want := strings.Count(src, "intlint:") + strings.Count(src, "#nosec"); len(found) != want {
			t.Errorf("found %d directives; want %d", len(found), want)
		}
		for _, d := range found {
			got := fmt.Sprintf("%d-%d %T", fset.PositionFor(d.From, false).Line, fset.PositionFor(d.To-1, false).Line, d.Node)
			if got != d.Reason {
				t.Errorf("got %s; want %s", got, d.Reason)
			}
		}
	}
}

func TestMisplacedRange(t *testing.T) {
	for src, want := range map[string]string{
		"//intlint:range 0..\nfunc f(n int) {}": "needs the name",
		"//intlint:range n 0..\ntype T int":     "takes no name",
		"var n int //intlint:range 0..":         "belongs on",
	} {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", "package p\n"+src, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		if got := InFile(fset, file)[0].Problem; !strings.Contains(got, want) {
			t.Errorf("%q has problem %q; want %q", src, got, want)
		}
	}
}

func FuzzInFile(f *testing.F) {
	f.Add(placed)
	for comment := range wellFormed {
		f.Add("package p\n" + comment + "\nfunc f(n int) {}\n")
	}
	for comment := range malformed {
		f.Add("package p\ntype T int " + comment)
	}
	f.Fuzz(func(t *testing.T, src string) {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", src, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return
		}
		for _, d := range InFile(fset, file) {
			if d.From < file.FileStart || d.From >= d.To || d.To > file.FileEnd {
				t.Errorf("%+v covers no part of the file", d)
			}
			if d.Problem != "" {
				continue
			}
			if d.Verb == Unknown || d.Verb == Ignore && (len(d.Rules) == 0 || d.Reason == "") || d.Verb == Range && d.Lo+d.Hi == "" {
				t.Errorf("%+v is incomplete, yet has no problem", d)
			}
			for _, end := range []string{d.Lo, d.Hi} {
				if _, err := parser.ParseExpr(end); end != "" && err != nil {
					t.Errorf("the end %q is not Go: %v", end, err)
				}
			}
		}
	})
}
