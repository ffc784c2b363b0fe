package finding

import "cmp"

// CompareEdits orders the edits of one file by position.
func CompareEdits(a, b Edit) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}
