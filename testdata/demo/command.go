package demo

import "strings"

// Setting returns the name in a line such as "SET volume 11".
// Its bug leaves no evidence in the source, so only intlint fuzz finds it.
func Setting(line string) (name string, ok bool) {
	if !strings.HasPrefix(line, "SET ") {
		return "", false
	}
	words := strings.Fields(line)
	return words[1], true
}
