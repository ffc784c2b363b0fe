package graph

import (
	"go/types"
)

// IsZero reports whether the node is the integer constant 0.
func (n *Node) IsZero() bool { return n.IsConst() && n.Int.IsZero() }

// IsPowerOfTwo reports whether the node is such a constant.
func (n *Node) IsPowerOfTwo() bool {
	value, _ := n.Int.Int64()
	return n.IsConst() && value > 0 && value&(value-1) == 0
}

// IsUintptr reports whether the node is a uintptr, under that name.
func (n *Node) IsUintptr() bool { return types.Identical(n.Class.Type, types.Typ[types.Uintptr]) }

// IsRune reports whether the node is declared a character, not merely an int32.
func (n *Node) IsRune() bool { return n.Class.Type == types.Universe.Lookup("rune").Type() }

// IsPlainInteger reports whether the node's type has no name of its own, as an enumeration or a unit does.
func (n *Node) IsPlainInteger() bool { return n.Class.Type == n.Class.Type.Underlying() }

// IsText reports whether there is a node, and it is a string or a slice of bytes.
func (n *Node) IsText() bool {
	return n != nil && (n.Class.Sort == String || n.Class.Sort == List && types.Identical(n.Class.Elem, types.Typ[types.Byte]))
}

// IsLossless reports whether the two types of a conversion alone make it keep every value.
func (n *Node) IsLossless() bool {
	from, to := n.Args[0].Class, n.Class
	return from.Sort == Integer && !from.MixesKinds && !to.MixesKinds && from.Range.Within(to.Fit) || types.Identical(from.Type, to.Type)
}

// ChangesSignOnly reports whether a conversion is between integers of one width.
func (n *Node) ChangesSignOnly() bool {
	return n.Args[0].IsInt() && n.Class.Word.Bits == n.Args[0].Class.Word.Bits
}

// Unwidened returns the value below any conversions that keep it.
func (n *Node) Unwidened() *Node {
	for n.Op == Convert && n.IsLossless() {
		n = n.Args[0]
	}
	return n
}

// Other returns the operand of a binary operation that is not the use.
func (u Use) Other() *Node { return u.User.Args[1-u.Arg] }
