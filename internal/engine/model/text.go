package model

import (
	"go/types"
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
