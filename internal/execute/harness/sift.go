package harness

import (
	"hash/crc32"
	"math/rand"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Sift tries each entry point with each seed and its variants, and keeps the inputs that bring some check nearer to failing than any before.
// Go's fuzzer gives every seed a tenth of a second, so it must not be given thousands that are alike.
//
// It works in jobs, whose starts it logs. After a hang or a crash, the next process goes on with the next job.
func Sift(t *Target) {
	budget, _ := time.ParseDuration(os.Getenv(BudgetVariable))
	s := sieve{runner: newRunner(t), best: make([]uint8, len(t.Operations)), begun: map[int]bool{}, deadline: time.Now().Add(budget)}
	s.resume()
	entries := s.distinctEntries()
	for _, text := range t.Texts {
		tested := slices.DeleteFunc(slices.Clone(entries), func(entry int) bool {
			name := t.Calls[t.Entries[entry]].Name
			return !slices.Contains(text.For, name[strings.LastIndexByte(name, '.')+1:])
		})
		if len(tested) > 0 && s.begins("tested", text.Bytes) {
			s.tryText(tested, text.Bytes)
		}
	}
	// Breadth and depth get equal time.
	var lead time.Duration
	for round, rounds := 0, max(len(t.Texts), minRounds); s.hasTime() && (round < rounds || len(s.unvaried) > 0); {
		start := time.Now()
		if round < rounds && (lead <= 0 || len(s.unvaried) == 0) {
			s.tryRound(entries, round)
			round, lead = round+1, lead+time.Since(start)
		} else {
			s.vary(s.mostPromising())
			lead -= time.Since(start)
		}
	}
}

// minRounds is how many sets of arguments an entry point gets, however few texts there are.
const minRounds = 400

type sieve struct {
	*runner
	best     []uint8
	begun    map[int]bool // by the ID of the job
	unvaried []Note       // that were kept
	deadline time.Time
}

func (s *sieve) hasTime() bool { return time.Now().Before(s.deadline) }

func (s *sieve) resume() {
	for _, note := range ReadNotes(os.Getenv(LogVariable)) {
		if note.Kind == Began {
			s.begun[note.ID] = true
		} else if note.Kind == Kept && s.hasTime() {
			s.run(note.Input, false)
			if s.gain(); note.Text != isVariant {
				s.unvaried = append(s.unvaried, note)
			}
		}
	}
}

// begins reports whether a job is still to be done, and logs that it no longer is.
func (s *sieve) begins(job ...string) bool {
	id := int(crc32.ChecksumIEEE([]byte(strings.Join(job, "\x00"))) >> 1)
	if s.begun[id] || !s.hasTime() {
		return false
	}
	s.begun[id] = true
	s.log.add(Note{Kind: Began, ID: id})
	return true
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

// tryRound gives each entry point the next seed with the plainest arguments, and then other arguments.
func (s *sieve) tryRound(entries []int, round int) {
	if round < len(s.Texts) && s.begins("plain", s.Texts[round].Bytes) {
		s.tryText(entries, s.Texts[round].Bytes)
	}
	if !s.begins("round", strconv.Itoa(round)) {
		return
	}
	// Seeded, so that two runs start alike.
	random := rand.New(rand.NewSource(int64(round)))
	choices := func(entry, n int) []byte {
		drawn := make([]byte, 2+n)
		random.Read(drawn)
		return WithSlot(drawn, entry)
	}
	for _, entry := range entries {
		in := Input{Choices: choices(entry, min(round, 32)), Edits: make([]byte, round%9), Text: make([]byte, round%11)}
		random.Read(in.Edits)
		if s.try(in, ""); len(s.Texts) > 0 {
			s.try(Input{Choices: choices(entry, 24), Text: []byte(s.Texts[random.Intn(len(s.Texts))].Bytes)}, "")
		}
	}
}

// tryText keeps a seed for the entry point that makes the most of it, even without a gain: a variant of it may have one.
func (s *sieve) tryText(entries []int, text string) {
	var deepest Input
	depth, gained := -1, false
	for _, entry := range entries {
		in := Input{Choices: WithSlot(nil, entry), Text: []byte(text)}
		if gained = s.try(in, "") || gained; len(s.touched) > depth && s.program.textUsed {
			deepest, depth = in, len(s.touched)
		}
	}
	if !gained && depth >= 0 && s.hasTime() {
		s.keep(Note{Kind: Kept, Input: deepest})
	}
}

// mostPromising takes the input with the most gain for its length.
func (s *sieve) mostPromising() Note {
	promise := func(n Note) float64 { return (float64(n.ID) + 0.25) / float64(len(n.Input.Text)+32) }
	best := 0
	for i, note := range s.unvaried {
		if promise(note) > promise(s.unvaried[best]) {
			best = i
		}
	}
	note := s.unvaried[best]
	s.unvaried = slices.Delete(s.unvaried, best, best+1)
	return note
}

func (s *sieve) vary(kept Note) {
	choices, text := kept.Input.Choices, s.edited(kept.Input)
	if !s.begins("variants", string(choices), string(text)) || !s.run(kept.Input, false).textUsed {
		return
	}
	// Arguments that opened new code, such as an option or an extension, deserve every seed.
	if len(choices) > 2 && kept.ID > 1 && s.begins("seeds", string(choices)) {
		for _, seed := range s.Texts {
			s.try(Input{Choices: choices, Text: []byte(seed.Bytes)}, "")
		}
	}
	for at := 2; at < variedChoices; at++ {
		for _, choice := range []byte{1, 2, 3, 0x2a, 0x35, 0xff} {
			changed := make([]byte, max(len(choices), at+1))
			copy(changed, choices)
			changed[at] = choice
			s.try(Input{Choices: changed, Text: text}, isVariant)
		}
	}
	variants(text, func(variant []byte) { s.try(Input{Choices: choices, Text: variant}, isVariant) })
}

// variedChoices are enough for the arguments of a constructor and one call.
const variedChoices = 10

// isVariant is the text of a note whose input is left for the fuzzer to vary further.
const isVariant = "variant"

func (s *sieve) try(in Input, mark string) (kept bool) {
	if !s.hasTime() {
		return false
	}
	s.explore(in)
	gain := s.gain()
	if gain > 0 {
		s.keep(Note{Kind: Kept, ID: gain, Text: mark, Input: in})
	}
	return gain > 0
}

// gain counts the checks to which the last input came nearer than any before.
func (s *sieve) gain() int {
	gain := 0
	for _, id := range s.touched {
		if s.nearest[id] > s.best[id] {
			s.best[id] = s.nearest[id]
			gain++
		}
	}
	return gain
}

func (s *sieve) keep(note Note) {
	if s.log.add(note); note.Text != isVariant {
		s.unvaried = append(s.unvaried, note)
	}
}
