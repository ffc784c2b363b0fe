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

type History struct {
	newest  int
	entries [8]string
}

func (h *History) Add(entry string) {
	h.newest = (h.newest + 1) % len(h.entries)
	h.entries[h.newest] = entry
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
