package harness

import (
	"math/rand"
	"os"
	"slices"
	"strings"
	"time"
)

// Sift tries each entry point with each seed, and keeps the inputs that bring some check nearer to failing than any before.
// Go's fuzzer gives every seed a tenth of a second, so it must not be given thousands that are alike.
func Sift(t *Target) {
	budget, _ := time.ParseDuration(os.Getenv(BudgetVariable))
	s := sieve{runner: newRunner(t), best: make([]uint8, len(t.Evident)), deadline: time.Now().Add(budget)}
	entries := s.distinctEntries()
	for _, text := range t.Texts {
		for _, entry := range entries {
			if name := t.Calls[t.Entries[entry]].Name; slices.Contains(text.For, name[strings.LastIndexByte(name, '.')+1:]) {
				s.tryText(entry, text.Bytes)
			}
		}
	}
	// Seeded, so that two runs start alike.
	random := rand.New(rand.NewSource(1))
	for round := 0; round < max(len(t.Texts), minRounds) && time.Now().Before(s.deadline); round++ {
		for _, entry := range entries {
			if round < len(t.Texts) {
				s.tryText(entry, t.Texts[round].Bytes)
			}
			in := Input{Choices: starting(entry), Edits: make([]byte, round%9), Text: make([]byte, round%11)}
			in.Choices = append(in.Choices, make([]byte, min(round, 32))...)
			random.Read(in.Choices[2:])
			random.Read(in.Edits)
			s.try(in)
		}
	}
}

// minRounds is how many sets of arguments an entry point gets, however few texts there are.
const minRounds = 400

type sieve struct {
	*runner
	best     []uint8
	deadline time.Time
}

func (s *sieve) distinctEntries() []int {
	var entries []int
	for i, call := range s.Entries {
		if slices.Index(s.Entries, call) == i {
			entries = append(entries, i)
		}
	}
	return entries
}

func starting(entry int) []byte { return []byte{byte(entry & 0xff), byte(entry >> 8 & 0xff)} }

// maxCuts limits how many beginnings of a text are tried. Input that ends early is the commonest kind of bad input.
const maxCuts = 256

func (s *sieve) tryText(entry int, text string) {
	if s.try(Input{Choices: starting(entry), Text: []byte(text)}) {
		for end := 0; end < len(text); end += 1 + len(text)/maxCuts {
			s.try(Input{Choices: starting(entry), Text: []byte(text[:end])})
		}
	}
}

func (s *sieve) try(in Input) (kept bool) {
	if !time.Now().Before(s.deadline) {
		return false
	}
	s.explore(in)
	gain := 0
	for _, id := range s.touched {
		if s.nearest[id] > s.best[id] {
			s.best[id] = s.nearest[id]
			gain++
		}
	}
	if gain > 0 {
		s.log.add(Note{Kind: Kept, ID: gain, Input: in})
	}
	return gain > 0
}
