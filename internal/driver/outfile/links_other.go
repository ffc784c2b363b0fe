//go:build !unix

package outfile

import "io/fs"

func mayHaveHardLinks(fs.FileInfo) bool { return true }
