package harness

import (
	"os"
	"slices"
	"time"
)

// Shrink makes each input that it is given as small as it can while that still fails its check, and logs it with its source.
func Shrink(t *Target) {
	r := newRunner(t)
	for _, note := range ReadNotes(os.Getenv(InputsVariable)) {
		r.wanted, r.needsExactCapacity = note.ID, note.Text == ExactCapacity
		if note.Kind == Failing {
			r.describeFatal(note.Input)
			continue
		}
		// One that does not fail now depended on an earlier input.
		if s := (shrinker{runner: r, best: note.Input, deadline: time.Now().Add(shrinkTime)}); s.fails(s.best) && !s.isMisuse() {
			s.logBest()
			s.shrink()
			s.logBest()
		}
	}
}

const shrinkTime = 300 * time.Millisecond

type shrinker struct {
	*runner
	best     Input
	deadline time.Time
}

func (s *shrinker) logBest() {
	s.logSource(s.run(s.best, true), s.best)
}

func (r *runner) logSource(p *program, in Input) {
	text, imports := p.source()
	r.log.add(Note{Kind: Shrunk, ID: r.wanted, Text: text, Imports: imports, Input: in, IsPromised: p.isFair() && p.promised})
}

// describeFatal logs an input as it is, when its check fails, since the process will not outlive that.
func (r *runner) describeFatal(in Input) {
	r.beforePanic = func(id int) {
		if id == r.wanted {
			r.logSource(r.program, in)
		}
	}
	r.run(in, true)
}

// isMisuse reports whether a failure that nothing predicted needs no text, and so comes from the order of the calls alone.
func (s *shrinker) isMisuse() bool {
	s.starving = true
	defer func() { s.starving = false }()
	return !s.Operations[s.wanted].Evident && s.fails(s.best)
}

func (s *shrinker) fails(in Input) bool {
	s.run(in, false)
	return slices.Contains(s.failed, s.wanted)
}

// try keeps an input that fails the check too.
func (s *shrinker) try(in Input) bool {
	ok := time.Now().Before(s.deadline) && s.fails(in)
	if ok {
		s.best = in
	}
	return ok
}

func (s *shrinker) shrink() {
	s.best.Text, s.best.Edits = s.edited(s.best), nil
	withText := func(text []byte) Input { return Input{Choices: s.best.Choices, Text: text} }
	withChoices := func(choices []byte) Input { return Input{Choices: choices, Text: s.best.Text} }
	for before := -1; before != s.best.size(); {
		before = s.best.size()
		cut(s.best.Text, func(text []byte) bool { return s.try(withText(text)) })
		cut(s.best.Choices, func(choices []byte) bool { return s.try(withChoices(choices)) })
	}
	s.level(func() []byte { return s.best.Choices }, withChoices, 0, 8, 1)
	if len(s.best.Text) < 1<<9 {
		s.level(func() []byte { return s.best.Text }, withText, '0', 'a')
	}
	for call := 1; call <= maxCalls; call++ {
		without := s.best
		without.Omitted |= 1 << call
		s.try(without)
	}
}

// cut removes ever shorter stretches, where what is left is kept.
func cut(bytes []byte, keeps func([]byte) bool) {
	for width := len(bytes); width > 0; width /= 2 {
		for end := len(bytes); end >= width && end <= len(bytes); end -= width {
			if left := append(slices.Clone(bytes[:end-width]), bytes[end:]...); keeps(left) {
				bytes = left
			}
		}
	}
}

// level replaces each byte that does not matter by a plain one.
func (s *shrinker) level(part func() []byte, with func([]byte) Input, plain ...byte) {
	for i := range part() {
		for _, b := range plain {
			leveled := slices.Clone(part())
			if leveled[i] == b {
				break
			}
			if leveled[i] = b; s.try(with(leveled)) {
				break
			}
		}
	}
}
