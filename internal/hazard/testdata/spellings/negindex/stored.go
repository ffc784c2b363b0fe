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
