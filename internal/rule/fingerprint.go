package rule

import (
	"crypto/sha256"
	"encoding/hex"
	"go/ast"
	"strconv"
	"strings"
)

// A fingerprinter names the findings of one package. Baselines store these
// names, so what goes into them can change only with the baseline's version.
type fingerprinter struct {
	pkg    string
	seen   map[string]int
	bodies map[ast.Decl]string
}

func newFingerprinter(pkg string) *fingerprinter {
	return &fingerprinter{pkg: pkg, seen: make(map[string]int), bodies: make(map[ast.Decl]string)}
}

// next gives the fingerprint and the shape of the next finding. Identical
// hazards in one function are numbered, so that one more of them is new.
func (p *fingerprinter) next(r report) (fingerprint, shape string) {
	var text string
	if comment, ok := r.site.Node.(*ast.Comment); ok {
		text = comment.Text
	} else {
		text = canonical(r.site.Node)
	}
	rule := string(r.fault.Rule)
	hazard := digest(p.pkg, r.site.Func, rule, text)
	p.seen[hazard]++
	return digest(hazard, strconv.Itoa(p.seen[hazard])), digest(p.body(r), rule, text)[:16]
}

// body digests the code around a finding, without the name that it goes by.
func (p *fingerprinter) body(r report) string {
	decl, ok := r.file.declarationAt(r.site.Node.Pos()).(*ast.FuncDecl)
	if !ok || decl.Body == nil {
		return r.site.Func
	}
	if _, known := p.bodies[decl]; !known {
		p.bodies[decl] = digest(canonical(decl.Type), canonical(decl.Body))
	}
	return p.bodies[decl]
}

// digest ignores white space, which reformatting changes.
func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(strings.Fields(strings.Join(parts, "\x00")), "")))
	return hex.EncodeToString(sum[:16])
}
