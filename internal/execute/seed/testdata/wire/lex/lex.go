package lex

func IsKeyword(s string) bool {
	switch s {
	case "begin":
		return true
	}
	return false
}
