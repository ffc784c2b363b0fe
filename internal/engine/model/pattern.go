package model

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/intlint/intlint/internal/engine/interval"
)

// A Pattern is a regular expression. Group 0 is the whole match.
type Pattern struct {
	Names  []string // of the groups
	groups []group
}

type group struct {
	body     *syntax.Regexp
	optional bool // a match can do without it, and its text is then empty
}

// ParsePattern returns nil for an expression that does not compile.
func ParsePattern(text string, flags syntax.Flags) *Pattern {
	re, err := syntax.Parse(text, flags)
	if err != nil {
		return nil
	}
	p := &Pattern{Names: re.CapNames(), groups: make([]group, re.MaxCap()+1)}
	for i := range p.groups {
		p.groups[i] = group{body: &syntax.Regexp{Op: syntax.OpEmptyMatch}} // the parser may drop one that cannot match
	}
	p.groups[0].body = re
	p.findGroups(re, false)
	return p
}

func (p *Pattern) findGroups(re *syntax.Regexp, optional bool) {
	if re.Op == syntax.OpCapture {
		p.groups[re.Cap] = group{re.Sub[0], optional}
	}
	fewest, _ := repetitions(re)
	for _, sub := range re.Sub {
		p.findGroups(sub, optional || fewest == 0 || re.Op == syntax.OpAlternate)
	}
}

const unlimited = -1

func repetitions(re *syntax.Regexp) (fewest, most int) {
	switch re.Op {
	case syntax.OpStar:
		return 0, unlimited
	case syntax.OpPlus:
		return 1, unlimited
	case syntax.OpQuest:
		return 0, 1
	case syntax.OpRepeat:
		return re.Min, re.Max
	}
	return 1, 1
}

// A Text is what all the matches of an expression have in common.
type Text struct {
	Length interval.Range // in bytes

	// Number bounds the value of the digits, read in some base, with all other characters
	// left out. A parser gives that number, its negation, the limit of its type, or 0.
	Number interval.Range

	Minus   bool // it may hold a minus sign
	Foreign bool // it may hold something other than a digit

	weight interval.Range // the base to the power of the number of digits
}

var emptyText = Text{weight: interval.Between(1, 1)}

// Group describes the text of a group, whose digits are those of a base.
func (p *Pattern) Group(index int, base int64) Text {
	g := p.groups[index]
	if g.optional {
		return textOf(g.body, base).Or(emptyText)
	}
	return textOf(g.body, base)
}

// OrEmpty allows for the empty text too.
func (t Text) OrEmpty() Text { return t.Or(emptyText) }

// Or covers the matches of either.
func (t Text) Or(u Text) Text {
	return Text{t.Length.Join(u.Length), t.Number.Join(u.Number), t.Minus || u.Minus, t.Foreign || u.Foreign, t.weight.Join(u.weight)}
}

func (t Text) then(u Text) Text {
	return Text{
		Length: capped(t.Length.Add(u.Length)), Number: capped(capped(t.Number.Mul(u.weight)).Add(u.Number)),
		Minus: t.Minus || u.Minus, Foreign: t.Foreign || u.Foreign, weight: capped(t.weight.Mul(u.weight)),
	}
}

// beyond is more than any integer type holds, and stands for all larger numbers.
var beyond = interval.Pow2(65)

func capped(r interval.Range) interval.Range {
	return interval.Range{Lo: interval.Min(r.Lo, interval.Pow2(31).Plus(-1)), Hi: interval.Min(r.Hi, beyond)}
}

func textOf(re *syntax.Regexp, base int64) Text {
	all := emptyText
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			class := []rune{r, r}
			for other := unicode.SimpleFold(r); re.Flags&syntax.FoldCase != 0 && other != r; other = unicode.SimpleFold(other) {
				class = append(class, other, other)
			}
			all = all.then(character(class, base))
		}
	case syntax.OpCharClass:
		return character(re.Rune, base)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return character([]rune{0, unicode.MaxRune}, base)
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range re.Sub {
			all = all.then(textOf(sub, base))
		}
	case syntax.OpAlternate:
		all = textOf(re.Sub[0], base)
		for _, sub := range re.Sub[1:] {
			all = all.Or(textOf(sub, base))
		}
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		return repeated(re, textOf(re.Sub[0], base))
	}
	return all
}

func repeated(re *syntax.Regexp, once Text) Text {
	fewest, most := repetitions(re)
	all := emptyText
	for range fewest {
		all = all.then(once)
	}
	if most == unlimited {
		rest := once.OrEmpty()
		rest.Length.Hi, rest.Number.Hi, rest.weight.Hi = beyond, beyond, beyond
		return all.then(rest)
	}
	for range most - fewest {
		all = all.then(once.OrEmpty())
	}
	return all
}

// character describes one character of a class, which lists the ends of its ranges.
func character(class []rune, base int64) Text {
	if len(class) == 0 {
		return emptyText // it matches nothing
	}
	t := Text{Length: interval.Nothing, Number: interval.Nothing, weight: interval.Nothing}
	for ends := range slices.Chunk(class, 2) {
		lo, hi := slices.Min(ends), slices.Max(ends)
		for r := lo; r <= min(hi, utf8.RuneSelf-1); r++ {
			t = t.Or(asciiCharacter(r, base))
		}
		if hi >= utf8.RuneSelf {
			// A byte that is not UTF-8 matches as U+FFFD.
			t = t.Or(Text{Length: interval.Between(1, utf8.UTFMax), Foreign: true, weight: emptyText.weight})
		}
	}
	return t
}

func asciiCharacter(r rune, base int64) Text {
	digit := base
	switch lower := unicode.ToLower(r); {
	case '0' <= r && r <= '9':
		digit = int64(r - '0')
	case 'a' <= lower && lower <= 'z':
		digit = int64(lower-'a') + 10
	}
	if digit >= base {
		return Text{Length: interval.Between(1, 1), Minus: r == '-', Foreign: true, weight: emptyText.weight}
	}
	return Text{Length: interval.Between(1, 1), Number: interval.Between(digit, digit), weight: interval.Between(base, base)}
}

// Parsed bounds what strconv makes of the text for a type with the given limits, whether or not it fails.
func (t Text) Parsed(limits interval.Range) interval.Range {
	r := interval.Range{Hi: t.Number.Hi}
	switch {
	case t.Minus:
		r.Lo = r.Hi.Neg()
	case !t.Foreign:
		r.Lo = interval.Min(t.Number.Lo, limits.Hi)
	}
	return r.Meet(limits)
}
