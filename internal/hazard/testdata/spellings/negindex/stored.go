package negindex

import "strings"

func TabOK(column, stop int) string { return strings.Repeat(" ", stop-column%stop) }

type Directory struct {
	Slots [16]int
	Names []string
}

func (d *Directory) NameOK(key byte) string {
	slot := d.Slots[key&15]
	if slot == -1 || slot >= len(d.Names) {
		return ""
	}
	return d.Names[slot]
}

func (d *Directory) Name(key byte) string {
	slot := d.Slots[key&15]
	if slot >= len(d.Names) {
		return ""
	}
	return d.Names[slot] // finds negindex
}

func Tail(items []string, start func() int) (tail []string) {
	from := start()
	if from < 0 {
		from += len(items)
	}
	for i := from; i < len(items); i++ {
		tail = append(tail, items[i]) // finds negindex
	}
	return tail
}

func TailOK(items []string, start func() int) (tail []string) {
	from := start()
	if from < 0 {
		from = max(from+len(items), 0)
	}
	for i := from; i < len(items); i++ {
		tail = append(tail, items[i])
	}
	return tail
}

type History struct {
	newest  int
	entries [8]string
}

func (h *History) Add(entry string) {
	h.newest = (h.newest + 1) % len(h.entries)
	h.entries[h.newest] = entry
}

func (h *History) Previous() string {
	return h.entries[(h.newest-1)%len(h.entries)] // finds negindex
}

func (h *History) PreviousOK() string {
	return h.entries[(h.newest-1+len(h.entries))%len(h.entries)]
}

type Journal struct {
	written int
	entries []string
}

func (j *Journal) Add(entry string) {
	j.entries[j.written%len(j.entries)] = entry
	j.written++
}

func (j *Journal) LatestOK() string {
	if len(j.entries) == 0 {
		return ""
	}
	return j.entries[(j.written-1)%len(j.entries)]
}

func Verb(line string, complain func(string) int) string {
	if !strings.Contains(line, ":") {
		complain("no colon")
	}
	return line[:strings.Index(line, ":")] // finds negindex
}

func VerbOK(line string) string {
	if !strings.Contains(line, ":") {
		line += ":"
	}
	return line[:strings.Index(line, ":")]
}

func (h *History) Replay(show func(string)) {
	for age := range 4 {
		show(h.entries[(h.newest-age)%len(h.entries)]) // finds negindex
	}
}
