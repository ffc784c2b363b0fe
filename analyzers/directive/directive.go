package directive

import (
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the directive rule.
var Analyzer = rule.New(rule.Spec{Name: site.Directive, DocFile: doc})
