package summary

import "golang.org/x/tools/go/ssa"

// A surveyor reads each instruction of a package once, for what cannot be told from one function:
// who calls whom, which variables and fields are written or have their address taken, and where regular expressions go.
type surveyor struct {
	*Package
	throughInterface map[string]bool // the names of the methods that are called that way
	operands         []*ssa.Value
}

func (p *Package) survey() {
	s := &surveyor{Package: p, throughInterface: map[string]bool{}}
	p.expectPatterns()
	for f, code := range p.uncalledCode() {
		f.SetAside = true
		s.read(f, code)
		p.forgetFieldsOf(code)
	}
	for _, f := range p.Funcs {
		p.hasAssembly = p.hasAssembly || len(f.SSA.Blocks) == 0 && !f.SetAside
		s.read(f, f.SSA)
	}
	p.findEscapes(s.throughInterface)
}

// read notes what some code does on behalf of f.
func (s *surveyor) read(f *Function, code *ssa.Function) {
	for _, b := range code.Blocks {
		for _, instr := range b.Instrs {
			s.operands = instr.Operands(s.operands[:0])
			s.noteHolders(f, instr, s.operands)
			if code == s.Graphs.Init && s.inTest(instr.Pos()) {
				continue
			}
			// What test files do to fields and variables is left out, so that they change no verdict in other files.
			if !f.inTest {
				s.Graphs.NoteAddresses(instr, s.operands)
			}
			s.noteReferences(f, instr, s.operands, s.throughInterface)
		}
	}
}
