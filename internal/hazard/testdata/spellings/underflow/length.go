package underflow

import (
	"bytes"
	"iter"
	"strings"

	"example.com/spellings/depot"
)

func (r Route) End() string {
	return r[len(r)-1] // finds underflow
}

func (r Route) EndOK() string {
	if 0 == len(r) {
		return ""
	}
	return r[len(r)-1]
}

func Final[S ~[]E, E any](s S) (e E) {
	return s[len(s)-1] // finds underflow
}

func FinalOK[S ~[]E, E any](s S) (e E) {
	if len(s) < 1 {
		return
	}
	return s[len(s)-1]
}

func (a *Aisle) LastLabel() string {
	return a.Top.Labels[len(a.Top.Labels)-1] // finds underflow
}

func (a *Aisle) LastLabelOK() string {
	if len(a.Top.Labels) == 0 {
		return ""
	}
	return a.Top.Labels[len(a.Top.Labels)-1]
}

func (k Kiosk) DropLabel() {
	k.Labels = k.Labels[:len(k.Labels)-1] // finds underflow
}

func (k Kiosk) DropLabelOK() {
	if k.Labels == nil || len(k.Labels) == 0 {
		return
	}
	k.Labels = k.Labels[:len(k.Labels)-1]
}

func Suffix(word string) byte {
	n := len(word)
	return word[n-1] // finds underflow
}

func SuffixOK(word string) byte {
	n := len(word)
	if word == "" {
		return 0
	}
	return word[n-1]
}

func RunnerUp(scores []int) int {
	switch len(scores) {
	case 0:
		return 0
	}
	return scores[len(scores)-2] // finds underflow
}

func RunnerUpOK(scores []int) int {
	switch len(scores) {
	case 0, 1:
		return 0
	}
	return scores[len(scores)-2]
}

func Checksummed(frame []byte) []byte {
	long := len(frame) >= 2
	if !long {
		return nil
	}
	return frame[:len(frame)-4] // finds underflow
}

func ChecksummedOK(frame []byte) []byte {
	long := len(frame) >= 4
	if !long {
		return nil
	}
	return frame[:len(frame)-4]
}

func Trimmer() func(string) string {
	return func(s string) string {
		return s[:len(s)-1] // finds underflow
	}
}

func TrimmerOK() func(string) string {
	return func(s string) string {
		if !strings.HasSuffix(s, ";") {
			return s
		}
		return s[:len(s)-1]
	}
}

func ListingOK(names iter.Seq[string]) []byte {
	var out []byte
	for name := range names {
		out = append(out, name...)
		out = append(out, ',')
	}
	if len(out) == 0 {
		return nil
	}
	return out[:len(out)-1]
}

func LastWord(line []byte) []byte {
	words := bytes.Fields(line)
	return words[len(words)-1] // finds underflow
}

func LastWordOK(line []byte) []byte {
	words := bytes.Split(line, []byte(" "))
	return words[len(words)-1]
}

func Hops(r Route) uint32 {
	stops := uint32(len(r))
	return stops - 1 // finds underflow
}

func HopsOK(r Route) uint32 {
	if len(r) == 0 {
		return 0
	}
	stops := uint32(len(r))
	return stops - 1
}

func Trailer(data []byte) byte {
	return data[len(data)-1] // finds underflow
}

func TrailerOK(data []byte) byte {
	if depot.Need(data, 1) != nil {
		return 0
	}
	return data[len(data)-1]
}

func Terminus(r Route, log func()) (stop string) {
	defer log()
	stop = r[len(r)-1] // finds underflow
	return
}

func TerminusOK(r Route, log func()) (stop string) {
	defer log()
	if len(r) <= 0 {
		depot.Abort("no stops")
	}
	stop = r[len(r)-1]
	return
}

func Listing(names iter.Seq[string]) []byte {
	var out []byte
	for name := range names {
		out = append(out, name...)
		out = append(out, ',')
	}
	return out[:len(out)-1] // finds underflow
}

func SwapOutOK(list []int, i int) []int {
	list[i] = list[len(list)-1]
	return list[:len(list)-1]
}

type Option struct {
	Size uint8
	Body []byte
}

func (o Option) Fits() bool {
	return len(o.Body) <= int(o.Size-2) // finds underflow
}

func CountedFromOneOK(names []string, n uint8) string {
	if int(n-1) < len(names) {
		return names[n-1]
	}
	return ""
}
