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
