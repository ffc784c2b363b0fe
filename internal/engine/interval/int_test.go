package interval

import (
	"bytes"
	"encoding/gob"
	"math/big"
	"testing"
)

func TestIntAgreesWithBig(t *testing.T) {
	rng := seeded()
	for range 30000 {
		a, b := randomBig(rng, finiteBits-1), randomBig(rng, finiteBits-1)
		x, y := fromBig(a), fromBig(b)
		d, n := max(randomValue[int64](rng), 1), rng.IntN(140)
		floor, mod := new(big.Int).DivMod(a, big.NewInt(d), new(big.Int))
		for name, pair := range map[string]struct {
			got  Int
			want *big.Int
		}{
			"Add":        {x.Add(y), new(big.Int).Add(a, b)},
			"Sub":        {x.Sub(y), new(big.Int).Sub(a, b)},
			"Mul":        {x.Mul(y), new(big.Int).Mul(a, b)},
			"Neg":        {x.Neg(), new(big.Int).Neg(a)},
			"FloorDiv":   {x.FloorDiv(d), floor},
			"CeilDiv":    {x.CeilDiv(d), new(big.Int).Add(floor, big.NewInt(int64(mod.Sign())))},
			"Mod":        {Of(x.Mod(d)), mod},
			"FloorShift": {x.FloorShift(n), new(big.Int).Rsh(a, uint(n))},
			"Pow2":       {Pow2(n), new(big.Int).Lsh(big.NewInt(1), uint(n))},
		} {
			if pair.got != fromBig(pair.want) {
				t.Fatalf("%s with x=%v y=%v d=%d n=%d gives %v, want %v", name, a, b, d, n, pair.got, pair.want)
			}
		}
		if x.Cmp(y) != a.Cmp(b) || x.Less(y) != (a.Cmp(b) < 0) || x.Sign() != a.Sign() || x.BitLen() != a.BitLen() {
			t.Fatalf("order, sign or length is wrong for %v and %v", a, b)
		}
		if got, fits := x.Int64(); fits != a.IsInt64() || fits && got != a.Int64() {
			t.Fatalf("Int64(%v) = %d, %v", a, got, fits)
		}
		if want, _ := a.Float64(); x.Float64() != want {
			t.Fatalf("Float64(%v) = %v, want %v", a, x.Float64(), want)
		}
		if parsed, _ := Parse(a.String()); parsed != x || x.String() != a.String() {
			t.Fatalf("%v parses as %v and prints as %v", a, parsed, x)
		}
	}
}

func TestInfinitiesAreSticky(t *testing.T) {
	for _, inf := range []Int{PosInf, NegInf} {
		for i, got := range []Int{
			inf.Add(minFinite), inf.Add(maxFinite), Of(-1).Add(inf), inf.Add(inf), inf.Sub(inf),
			inf.Times(-1).Neg(), inf.Mul(PosInf), inf.FloorDiv(7), inf.CeilDiv(7), inf.FloorShift(100),
		} {
			if got != inf || !got.IsInf() {
				t.Errorf("case %d turns %v into %v", i, inf, got)
			}
		}
		if got := inf.Times(0); !got.IsZero() {
			t.Errorf("%v * 0 = %v", inf, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{
		"0", "-0", "+7", "1_000", "0x_fF", "0B101", "0o17", "017", "0_7", "-0x8000000000000000", "0x1" + string(bytes.Repeat([]byte("0"), 40)),
		"", "-", "--1", "-+1", "_1", "1_", "1__0", "0x", "0x_", "0x__1", "08", "0b2", "1e3", " 1", "١",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := Parse(text)
		if want, valid := new(big.Int).SetString(text, 0); ok != valid || ok && got != fromBig(want) {
			t.Errorf("Parse(%q) = %v, %v; want %v, %v", text, got, ok, want, valid)
		}
	})
}

func TestRangesSurviveGob(t *testing.T) {
	for _, want := range []Range{{}, Everything, Nothing, Between(-1, 300), typeOf[uint64]().Range(), {minFinite, maxFinite}} {
		var stored bytes.Buffer
		var got Range
		if err := gob.NewEncoder(&stored).Encode(&want); err != nil {
			t.Fatal(err)
		}
		if err := gob.NewDecoder(&stored).Decode(&got); err != nil || got != want {
			t.Errorf("%v comes back as %v, %v", want, got, err)
		}
	}
}

func TestUnmarshalRefusesDamagedData(t *testing.T) {
	beyond, _ := Int{hi: infiniteHi + 1}.MarshalBinary()
	for _, data := range [][]byte{nil, {0x80}, {0, 0x80}, {0, 2, 2}, beyond} {
		if err := new(Int).UnmarshalBinary(data); err == nil {
			t.Errorf("% x is accepted", data)
		}
	}
}
