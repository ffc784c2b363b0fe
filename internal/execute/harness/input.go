package harness

import (
	"bytes"
	"slices"
)

// An Input is one run of a harness.
type Input struct {
	// Choices pick the calls and make their arguments. Where they run out, the plainest choice is taken.
	Choices []byte

	// Text, with the Edits made to it, is the first text or stream that a call asks for.
	// Edits are how the fuzzer, which knows no dictionary, gets to use one.
	Edits, Text []byte

	// Omitted has a bit for each call to leave out. Only shrinking sets it.
	Omitted uint64
}

func (in Input) size() int { return len(in.Choices) + len(in.Edits) + len(in.Text) }

// A tape gives choices in order.
type tape []byte

func (t *tape) next() int {
	if len(*t) == 0 {
		return 0
	}
	b := (*t)[0]
	*t = (*t)[1:]
	return int(b)
}

// slot picks the place of the entry point among n. It is the first choice.
func (t *tape) slot(n int) int { return (t.next() | t.next()<<8) % n }

// SlotOf gives the place in a target's Entries that some choices start with.
func SlotOf(choices []byte, entries int) int { return (*tape)(&choices).slot(entries) }

// WithSlot gives the same choices for another place.
func WithSlot(choices []byte, slot int) []byte {
	return append([]byte{byte(slot & 0xff), byte(slot >> 8 & 0xff)}, choices[min(2, len(choices)):]...)
}

// below picks one of n things.
func (t *tape) below(n int) int {
	switch {
	case n <= 1:
		return 0
	case n <= 256:
		return t.next() % n
	}
	return (t.next() | t.next()<<8) % n
}

// The limits of edits. A length must be able to pass 16 bits.
const (
	maxEdits = 12
	maxText  = 1 << 17
)

var longRuns = []int{20, 64, 127, 128, 255, 256, 257, 512, 1 << 12, 1<<16 - 4, 1 << 16, 1<<16 + 4}

var edgeBytes = []byte{0, 1, 2, 3, 4, 8, 0x7f, 0x80, 0xfe, 0xff}

func (t *Target) edited(in Input) []byte {
	text, edits := slices.Clone(in.Text), tape(in.Edits)
	for n := 0; n < maxEdits && len(edits) > 0 && len(text) < maxText; n++ {
		kind, at := edits.next()%12, edits.below(len(text)+1)
		switch kind {
		case 0, 1:
			text = slices.Insert(text, at, []byte(t.word(&edits))...)
		case 2:
			copy(text[at:], t.word(&edits))
		case 3:
			text = append(text[:at], t.word(&edits)...)
		case 4:
			text = append(text, t.word(&edits)...)
		case 5:
			text = text[:at]
		case 6:
			text = slices.Insert(text, at, []byte(t.numeral(&edits))...)
		case 7:
			copy(text[at:], bytes.Repeat([]byte{edgeBytes[edits.below(len(edgeBytes))]}, 1<<edits.below(4)))
		case 8:
			if len(t.Texts) > 0 {
				text = append(text[:at], t.Texts[edits.below(len(t.Texts))].Bytes...)
			}
		case 9:
			start, end := numberFrom(text, at)
			text = slices.Replace(text, start, end, []byte(t.numeral(&edits))...)
		case 10:
			text = slices.Replace(text, at, tokenEnd(text, at), []byte(t.word(&edits))...)
		default:
			text = lengthen(text, at, &edits)
		}
	}
	return text
}

// lengthen repeats one byte. Long runs are slow, so they are rare.
func lengthen(text []byte, at int, edits *tape) []byte {
	filler := byte('a')
	if at < len(text) {
		filler = text[at]
	}
	count := longRuns[edits.below(len(longRuns))]
	if count > 1<<9 && edits.next()%8 != 0 {
		count = 1 << 8
	}
	return slices.Insert(text, at, bytes.Repeat([]byte{filler}, count)...)
}

func (t *Target) word(choices *tape) string {
	if len(t.Words) == 0 {
		return ""
	}
	return t.Words[choices.below(len(t.Words))]
}
