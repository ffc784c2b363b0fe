package dep

import "os"

func Purge(name string) { os.Remove(name) }

func Twice(s string) string { return s + s }
