// Package graph turns a go/ssa function into a graph in which one value has one node.
//
// go/ssa loads p.n afresh each time and calls len anew. Here equal
// computations share a node, a load becomes the value that was stored, and
// memory that differs between paths gets a phi, so a guard on one spelling of a
// value covers the next. The package knows about aliasing and nothing about ranges.
package graph

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"unicode"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Func is the graph of one function.
type Func struct {
	SSA *ssa.Function

	// Blocks are the reachable blocks, each before those that it dominates and,
	// back edges aside, after its predecessors.
	Blocks []*Block

	// Inputs are the parameters, then the captured variables; nil for one that may change.
	Inputs []*Node

	Nodes    []*Node // by ID
	HasLoops bool
	UsesCap  bool

	// MixesKinds is set when a type parameter that may be an integer may also
	// be a float or a string. The graph describes the integer instances.
	MixesKinds bool

	// TooLarge is set when the loops were too many to take apart.
	TooLarge bool

	uses     []Use // by the ID of the value
	firstUse []int
}

// A Block is a basic block.
type Block struct {
	Index     int // in Func.Blocks
	SSA       *ssa.BasicBlock
	Preds     []*Block
	Succs     []*Block // under a condition, the true branch and then the false one
	Cond      *Node
	Idom      *Block
	Dominees  []*Block
	Phis      []*Node
	Steps     []Step
	Mentions  []Mention
	Loop      *Loop // if this block is the target of a back edge
	Innermost *Loop

	ssaEdges  []int // for each of Preds, its index among the SSA predecessors
	edgeIndex [2]int
	lastBelow int // the largest Index that this block dominates
	rpo       int
	end       int // how many of the SSA instructions can run
	writes    []*Write
}

// Dominates reports whether every path to other passes through b. A block dominates itself.
func (b *Block) Dominates(other *Block) bool {
	return b.Index <= other.Index && other.Index <= b.lastBelow
}

// IsBackEdge reports whether the edge from pred to b closes a loop.
func (b *Block) IsBackEdge(pred *Block) bool { return pred.Index >= b.Index }

// A Step is the execution of one instruction.
type Step struct {
	Instr ssa.Instruction
	Node  *Node

	// Unsure is set if the program may not make the checks that the node stands for: the operand is
	// perhaps not evaluated, or only some instances check as much. Passing them then shows nothing,
	// and failing them need not go wrong.
	Unsure bool
}

// An Op says how a node's value comes about.
type Op uint8

const (
	Opaque     Op = iota // nothing is known; Args are what it was made from
	Const                // Int holds the number, the truth value or the length of the string
	Zero                 // the zero value of an aggregate
	Input                // Index is its place in Func.Inputs
	Phi                  // Args follow Block.Preds
	Arith                // Args[0] Token Args[1]
	Negate               //
	Complement           //
	Not                  //
	Compare              // Args[0] Token Args[1]
	Convert              // between numeric types
	Min                  //
	Max                  //
	Len                  //
	Cap                  //
	Count                // len or cap of a channel, or of a type parameter that may be anything
	Slice                // x, low, high, max; absent ones are nil
	MakeSlice            // len, cap
	MakeOther            // a map or channel, with its size if it has one
	View                 // unsafe.Slice or unsafe.String, of Args[0] elements
	Append               //
	Concat               //
	Recode               // between strings and slices of bytes or runes
	Copy                 // the count that copy returns
	Call                 // Args are the arguments, receiver first
	Result               // result Index of the call or tuple Args[0]
	RangeIndex           // a byte offset of a range over the string Args[0]
	RangeRune            //
	Load                 // from the address Args[0], last written by Write
	Snapshot             // an aggregate read from the address Args[0]
	Field                // field Index of the struct Args[0]
	Element              // of the string or array Args[0], at Args[1]
	Alloc                //
	Global               //
	FieldAddr            //
	ElemAddr             //
	MapLen               // the address, so to speak, of the length of the map Args[0]
	MapSlot              // likewise of its entry for Args[1]
	Boxed                // an interface that holds Args[0]
	Closure              // Args are the captured values; nil for one that may change
	ToArray              // a slice converted to an array, or a pointer to one, of at most Int elements
	Store                // address, value
	Escape               // Args leave by a channel or into a map
	Return               //
)

// A Node is a value, or an instruction that uses values.
type Node struct {
	ID    int
	Op    Op
	Token token.Token
	Index int
	Int   interval.Int
	Class *Class
	Args  []*Node

	// Block is the earliest block in which the value is available.
	Block *Block

	Value  ssa.Value  // the first to compute it; may be nil
	Var    *types.Var // the field or package variable that is named
	Write  *Write     // for a load; nil if nothing was written since entry
	Callee *Callee
	Before *Node // for a load after a range over a function, what the loop started from
	Cell   *Node // for a phi of memory, its address

	at    point
	place *place
}

// A Callee is the target of a call.
type Callee struct {
	Object *types.Func   // nil for a closure or a function value
	Func   *ssa.Function // if it is static
	Value  *Node         // the function value, where there is no Object
	Spec   *spec.Func
	Inputs []*Node // the values of Spec.Inputs; nil where there is none

	// Results are the nodes of the results that are used.
	Results []*Node
}

// Pos is the position of the node's operator, or of its declaration.
func (n *Node) Pos() token.Pos {
	switch v := n.Value.(type) {
	case nil:
		return token.NoPos
	case *ssa.Extract:
		return v.Tuple.Pos()
	}
	if pos := n.Value.Pos(); pos.IsValid() || len(n.Args) == 0 || n.Op == Phi {
		return pos
	}
	return n.Args[0].Pos()
}

// IsInt reports whether the node is an integer.
func (n *Node) IsInt() bool { return n.Class.Sort == Integer }

// IsConst reports whether the node is an integer constant.
func (n *Node) IsConst() bool { return n.Op == Const && n.IsInt() }

// Is reports whether the node is arithmetic with one of the operators.
func (n *Node) Is(operators ...token.Token) bool {
	if n.Op == Arith {
		for _, operator := range operators {
			if n.Token == operator {
				return true
			}
		}
	}
	return false
}

// IsEquality reports whether the node is a comparison with == or !=.
func (n *Node) IsEquality() bool {
	return n.Op == Compare && (n.Token == token.EQL || n.Token == token.NEQ)
}

// BranchIfEqual gives the place, among the successors of a block, of the one that follows if the operands of an equality are equal.
func (n *Node) BranchIfEqual() int {
	if n.Token == token.EQL {
		return 0
	}
	return 1
}

// Call returns the call that the node is a result of, or nil.
func (n *Node) Call() *Node {
	switch {
	case n.Op == Call:
		return n
	case n.Op == Result && n.Args[0].Op == Call:
		return n.Args[0]
	}
	return nil
}

// Unconverted returns the value below any integer conversions.
func (n *Node) Unconverted() *Node {
	for n.Op == Convert && n.Args[0].IsInt() {
		n = n.Args[0]
	}
	return n
}

// A Use is an appearance of a value as argument Arg of User.
type Use struct {
	User *Node
	Arg  int
}

// Uses lists where a value is used.
func (f *Func) Uses(n *Node) []Use {
	if f.firstUse == nil {
		f.indexUses()
	}
	from, to := f.firstUse[n.ID], f.firstUse[n.ID+1]
	return f.uses[from:to:to]
}

// indexUses is a counting sort, which is stable, of all uses by the value that is used.
func (f *Func) indexUses() {
	starts := make([]int, len(f.Nodes)+2)
	for _, user := range f.Nodes {
		for _, arg := range user.Args {
			if arg != nil {
				starts[arg.ID+2]++
			}
		}
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	f.uses = make([]Use, starts[len(starts)-1])
	for _, user := range f.Nodes {
		for i, arg := range user.Args {
			if arg != nil {
				f.uses[starts[arg.ID+1]] = Use{user, i}
				starts[arg.ID+1]++
			}
		}
	}
	f.firstUse = starts
}

// Closure returns the function of a closure node.
func (n *Node) Closure() *ssa.Function { return n.Value.(*ssa.MakeClosure).Fn.(*ssa.Function) }

// Counted returns the map or channel whose length or capacity the node is, or nil.
func (n *Node) Counted() *Node {
	switch {
	case n.Op == Load && n.Args[0].Op == MapLen:
		return n.Args[0].Args[0]
	case n.Cell != nil && n.Cell.Op == MapLen:
		return n.Cell.Args[0]
	case n.Op == Count:
		return n.Args[0]
	}
	return nil
}

// Text returns the characters of a constant string, of the bytes made from one, or of a constant character.
func (n *Node) Text() (string, bool) {
	if n.Op == Recode {
		n = n.Args[0]
	}
	switch c, _ := n.Value.(*ssa.Const); {
	case n.IsConst():
		char, _ := n.Int.Int64()
		return string(rune(min(max(char, 0), unicode.MaxRune))), true
	case n.Op == Const && c != nil && n.Class.Sort == String:
		return constant.StringVal(c.Value), true
	}
	return "", false
}

// IsRangeOverFunc reports whether a node is the call of an iterator with the body of a loop.
func (n *Node) IsRangeOverFunc() bool {
	if n.Op != Call || len(n.Args) != 1 || n.Args[0].Op != Closure {
		return false
	}
	_, isLoop := n.Args[0].Closure().Syntax().(*ast.RangeStmt)
	return isLoop
}
