package model

import (
	"go/types"
	"slices"
	"strings"
)

// YieldsOwnText reports whether a function or field of the standard library gives text that the
// system or the program wrote from a number, so that parsing it only restores that number.
func YieldsOwnText(object types.Object) bool {
	if object.Pkg() == nil {
		return false
	}
	name := object.Name()
	if fn, ok := object.(*types.Func); ok {
		name = Name(fn)
	}
	switch object.Pkg().Path() + " " + name {
	case "net Addr.String", "net TCPAddr.String", "net UDPAddr.String", "os/user Uid", "os/user Gid", "reflect StructTag.Get", "reflect StructTag.Lookup":
		return true
	}
	return false
}

// IsKernelPath reports whether a file is one of those by which the kernel describes itself.
func IsKernelPath(path string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(path, "/"), "/")
	return strings.HasPrefix(path, "/") && (first == "proc" || first == "sys")
}

// AsksSystem reports whether a function gives what the kernel, or a program that this one runs, has to say.
func AsksSystem(fn *types.Func) bool {
	return fn.Pkg() != nil && slices.Contains([]string{"syscall", "os/exec", "golang.org/x/sys/unix", "golang.org/x/sys/windows"}, fn.Pkg().Path())
}

// IsSystemName reports whether a word names an operating system, as it does at the end of a file's name.
func IsSystemName(word string) bool {
	return slices.Contains([]string{"aix", "darwin", "dragonfly", "freebsd", "linux", "netbsd", "openbsd", "solaris", "unix", "windows"}, word)
}
