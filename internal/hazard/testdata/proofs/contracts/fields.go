package contracts

type Buffer struct {
	Used int //intlint:range 0..
}

type Loose struct{ Used int }

type Small struct {
	//intlint:range 0..7
	Used int
}

type Grid struct {
	Width, Height int //intlint:range 1..4096
}

func (b *Buffer) Size() uint { return uint(b.Used) }

func (g Grid) Row(cell uint16) uint16 { return cell / uint16(g.Width) }

func Literals(n int) {
	_ = Buffer{-1}       // want contract
	_ = &Buffer{Used: n} // want contract
	_ = Buffer{}
	_ = Grid{Width: 1}                 // want contract
	_ = []*Grid{{1, 1}, {1, 0}}        // want contract
	var nested struct{ grids [2]Grid } // want contract
	_ = nested
}

func (b *Buffer) Release(n int) {
	b.Used -= n // want contract
	Reserve(b.Used)
}

func (b *Buffer) Take() {
	if b.Used > 0 {
		b.Used--
	}
}

func (b *Buffer) Lend() *int {
	return &b.Used // want contract
}

func Conversions(l Loose, s Small, b *Buffer) {
	_ = Buffer(l) // want contract
	_ = Buffer(s)
	_ = Small(*b) // want contract
	_ = Loose(*b)
	_ = (*Loose)(b) // want contract
}

func GridLeftAtZero() (g Grid) { // want contract
	return
}

func GridSet() (g Grid) {
	g = Grid{1, 1}
	return
}

func GridFound(m map[int]Grid) int {
	if g, ok := m[0]; ok {
		return g.Width
	}
	return m[1].Width // want contract
}

//intlint:range n 0..
func Reserve(n int) []byte { return make([]byte, uint(n)) }

//intlint:range width 1..64
//intlint:range mask 0..63
func Mask(width uint8) (mask uint8) { return width - 1 }

//intlint:range sign -1..1
func Sign(n int) (sign int) {
	if n > 0 {
		return 2 // want contract
	}
	return n // want contract
}

//intlint:range count 1..
func Count() (count int) {
	return // want contract
}

//intlint:range by ..8
func (b *Buffer) Grow(by uint) {}

func Calls(b *Buffer, n int, t *[3]int) int {
	Reserve(-1) // want contract
	Reserve(max(n, 0))
	defer Reserve(n)     // want contract
	b.Grow(9)            // want contract
	(*Buffer).Grow(b, 9) // want contract
	return t[Sign(n)+1]
}

func AsValue() func(int) []byte {
	return Reserve // want contract
}

func AsInterface(b *Buffer) interface{ Grow(uint) } {
	return b // want contract
}
