package model

import (
	"regexp"
	"regexp/syntax"
	"strconv"
	"testing"

	"github.com/intlint/intlint/internal/engine/interval"
)

func TestGroupsCoverWhatMatches(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts) < 5000; i++ {
		for _, next := range []string{"0", "2", "9", "f", "-", "+", "\u212a", "\xff"} {
			texts = append(texts, texts[i]+next)
		}
	}
	limits := interval.Type{Bits: 8, Signed: true}.Range()
	for _, expr := range []string{`(\d{1,3})`, `(-?\d)(\d)?`, `([1-9]\d*)|(f+)`, `(?i)(k)(.)`, `(2\d\d)`, `((\d)f){0,2}`, `([^0]{2})`, `(\+?[2f]\d?)`, `(9){0}`} {
		re, pattern := regexp.MustCompile(expr), ParsePattern(expr, syntax.Perl)
		for _, base := range []int{8, 10, 16} {
			for i := range re.NumSubexp() + 1 {
				group := pattern.Group(i, int64(base))
				for _, text := range texts {
					m := re.FindStringSubmatch(text)
					if m == nil {
						continue
					}
					n, _ := strconv.ParseInt(m[i], base, 8)
					if !group.Length.Has(interval.Of(int64(len(m[i])))) || !group.Parsed(limits).Has(interval.Of(n)) {
						t.Fatalf("group %d of %s is %q, or %d in base %d, which %+v leaves out", i, expr, m[i], n, base, group)
					}
				}
			}
		}
	}
}

func TestNumberOfAnOctetIsExact(t *testing.T) {
	got := ParsePattern(`25[0-5]|2[0-4]\d|1?\d?\d`, syntax.Perl).Group(0, 10).Parsed(interval.Everything)
	if got != interval.Between(0, 255) {
		t.Errorf("got %v, want 0..255", got)
	}
}
