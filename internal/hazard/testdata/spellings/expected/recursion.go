package expected

import "strings"

func Table(label string, width, rows int) string {
	if len(label) > width {
		return ""
	}
	return oddRowOK(label, width, rows)
}

func evenRowOK(label string, width, rows int) string {
	return strings.Repeat("-", width-len(label)) + oddRowOK(label, width, rows-1)
}

func oddRowOK(label string, width, rows int) string {
	if rows <= 0 {
		return ""
	}
	return strings.Repeat(" ", width-len(label)) + evenRowOK(label, width, rows-1)
}

func Unchecked(label string, width, rows int) string { return row(label, width, rows) }

func row(label string, width, rows int) string {
	if rows <= 0 {
		return ""
	}
	return strings.Repeat(" ", width-len(label)) + row(label, width, rows-1) // finds negindex
}
