package lsp

import (
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
)

const guardedIndex = goMod + `-- a.go --
package m

type T struct{ n uint8 }

func At(xs []byte, t *T) byte {
	if int(t.n) >= len(xs) {
		return 0
	}
	println(t.n)
	return xs[t.n]
}

func Any(xs []byte, i int) byte { return xs[i] }
`

func TestHover(t *testing.T) {
	c := startClient(t, guardedIndex)
	c.open("a.go")
	if got, want := c.hover("a.go", 8, 11), "```text\nt.n is 0..255, t.n < len(xs)\n```"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	expectWithin(t, c.hover("a.go", 9, 8), "index xs[t.n] is safe", "reason: ", "by the guard on line 6")
	expectWithin(t, c.hover("a.go", 5, 17), "len(xs) is 0..")
	if got := c.hover("a.go", 4, 1) + c.hover("a.go", 99, 0) + c.hover("unknown.go", 0, 0); got != "" {
		t.Errorf("got %q where there is no integer", got)
	}
	c.edit("a.go", "int(t.n) >= len(xs)", "t.n > 9")
	expectWithin(t, c.hover("a.go", 8, 11), "t.n is 0..9\n")
	c.edit("a.go", "return 0", "return (")
	if got := c.hover("a.go", 8, 11); got != "" {
		t.Errorf("got %q for text that does not parse", got)
	}
}

func TestFixRemovesItsFinding(t *testing.T) {
	c := startClient(t, goMod)
	c.openText("a.go", "package m\r\n\r\nfunc Area(é, b uint32) uint64 { return uint64(é * b) }\r\n")
	found := c.diagnostics("a.go")
	if len(found) != 1 {
		t.Fatalf("got %+v", found)
	}
	if actions := slices.Concat(c.actions("a.go", lines(0, 0)), c.actions("a.go", found[0].Range, "refactor")); len(actions) > 0 {
		t.Errorf("got %+v, which were not asked for", actions)
	}
	// The request overtakes the diagnostics of this edit.
	c.change("a.go", object{"range": span{}, "text": "// A comment.\r\n"})
	actions := c.actions("a.go", lines(3, 3), "quickfix")
	if len(actions) != 2 || !actions[0].IsPreferred || actions[0].Edit.DocumentChanges[0].TextDocument != (documentID{c.uri("a.go"), 2}) {
		t.Fatalf("got %+v, want a fix and a suppression", actions)
	}
	c.applyEdits("a.go", actions[0].Edit.DocumentChanges[0].Edits)
	c.expect("a.go")
	expectWithin(t, c.hover("a.go", 3, 49), "uint64(é) * uint64(b)")
}

func TestSuppressionAwaitsItsReason(t *testing.T) {
	c := startClient(t, oneFile)
	c.open("a.go")
	c.applyEdits("a.go", c.actions("a.go", lines(2, 2))[0].Edit.DocumentChanges[0].Edits)
	expectWithin(t, c.expect("a.go", subtraction, "2:43-70 directive")[1].Message, "lacks a reason")
	c.change("a.go", object{"range": span{position{2, 70}, position{2, 70}}, "text": "a is the larger"})
	c.expect("a.go")

	c.write(".intlint.yaml", "forbid-suppressions: true\n")
	c.edit("a.go", "", "")
	if actions := c.actions("a.go", lines(2, 2)); len(actions) > 0 {
		t.Errorf("got %+v although suppressions are forbidden", actions)
	}
}

func TestPlaceOfSuppression(t *testing.T) {
	for before, want := range map[string]string{
		"\tf(a-b)  \r\n":               "\tf(a-b) D\r\n",
		"\tf(a-b) /* why */\n":         "\tf(a-b) /* why */ D\n",
		"\tf(a-b, \"//\")\n":           "\tf(a-b, \"//\") D\n",
		"\tf(a-b) // why\n":            "\tD\n\tf(a-b) // why\n",
		"\tf(a-b, `x\r\ny`)\n":         "\tD\n\tf(a-b, `x\r\ny`)\n",
		"f(`x\ny`, a-b)":               "f(`x\ny`, a-b) D",
		"f(`x\ny`, a-b) // why\n":      "",
		"} else if a-b > 1 { // why\n": "",
	} {
		f := finding.Finding{Rule: "underflow"}
		f.Line = 1 + strings.Count(before[:strings.Index(before, "a-b")], "\n")
		var got string
		if e, ok := suppression(newText([]byte(before), inBytes), f); ok {
			got = before[:e.Start] + strings.Replace(e.NewText, "//intlint:ignore underflow ", "D", 1) + before[e.End:]
		}
		if got != want {
			t.Errorf("%q became %q, want %q", before, got, want)
		}
	}
}

func TestInlayHintsAreOffUnlessAskedFor(t *testing.T) {
	t.Parallel()
	c := newClient(t, Options{}, guardedIndex)
	c.initialize(object{"initializationOptions": []int{}, "capabilities": object{"workspace": object{"inlayHint": object{"refreshSupport": true}}}})
	c.open("a.go")
	hints := func(within span) []inlayHint {
		return resultOf[[]inlayHint](c, c.request("textDocument/inlayHint", object{"textDocument": c.id("a.go"), "range": within}))
	}
	if got := hints(lines(0, 20)); len(got) > 0 {
		t.Errorf("got %+v", got)
	}
	c.expectNo("workspace/inlayHint/refresh")

	c.notify("workspace/didChangeConfiguration", object{"settings": object{"intlint": object{"inlayHints": true}}})
	c.awaitMethod("workspace/inlayHint/refresh")
	got := hints(lines(0, 20))
	if len(got) != 1 || got[0].Position != (position{12, 46}) || got[0].Label != "unproven index" {
		t.Fatalf("got %+v", got)
	}
	expectWithin(t, got[0].Tooltip, "index xs[i] is unproven")
	if got := hints(lines(0, 10)); len(got) > 0 {
		t.Errorf("got %+v outside the range", got)
	}

	c = newClient(t, Options{}, guardedIndex)
	c.initialize(object{"initializationOptions": object{"inlayHints": true}})
	if c.open("a.go"); len(hints(lines(0, 20))) != 1 {
		t.Error("the option of initialize has no effect")
	}
}
