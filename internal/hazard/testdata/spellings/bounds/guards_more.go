package bounds

import (
	"slices"

	"example.com/spellings/depot"
)

func Chapter(b Book, p Page) string {
	if !depot.Within(p, 0, len(b.Pages)) {
		return ""
	}
	return b.Pages[p] // finds bounds
}

func Backwards(steps []int, visit func(int)) {
	for i := len(steps); i >= 0; i-- {
		visit(steps[i]) // finds bounds
	}
}

func Following(words []string) (out []string) {
	for i, w := range slices.All(words) {
		if w == "-o" {
			out = append(out, words[i+1]) // finds bounds
		}
	}
	return
}
