package model

import "github.com/intlint/intlint/internal/engine/spec"

// An entry describes library functions that behave alike.
//
// Its texts are Go expressions over the arguments a0, a1, … (a receiver is a0)
// and the results r0, r1, …; a boolean or an error counts as 0 or 1. In ensures,
// || separates the ways of returning, and a marker such as sentinel(r0) gives a
// result's origin. In requires, each condition is wrapped in the name of its need.
type entry struct {
	names    string // a package path and names within it, separated by spaces
	ensures  string
	requires string
	panics   panics
	writes   writes
	fills    spec.Source
	float    spec.FloatOp
	calls    *spec.Callback

	// provided keeps the arguments clear of sizes at which the function overflows, so that requires is all it needs.
	// It may mention maxInt.
	provided string

	// validates is set if the outcome says more about a length than ensures can. That of a parser always does.
	validates bool

	// exact is set if ensures says all about how the results depend on integer arguments.
	exact bool

	// settled is set if a result that is not empty has the same length at every call on one receiver.
	settled bool

	// bitSize is the argument that says how many bits the first result has.
	bitSize int
}

// panics says how a function's panics relate to its requirements. A nil receiver,
// a lack of memory and a panic in the caller's own code are left out of account.
type panics uint8

const (
	onlyThen panics = iota // it panics exactly when one is broken
	alsoOtherwise
	byCustom // an interface's usual implementations panic when one is broken
)

type writes uint8

const (
	nothing writes = iota
	nothingButVaries
	elements // of its slice arguments
	anything
	neverReturns
)

const (
	notFound     = "r0 == -1 && sentinel(r0) || "
	noMatch      = "r0 == 0 && len(r0) == 0 && sentinel(len(r0)) || "
	findsPart    = notFound + "r0 >= 0 && r0+len(a1) <= len(a0)"
	findsElement = notFound + "r0 >= 0 && r0 < len(a0)"
	findsPlace   = "r0 == len(a0) && sentinel(r0) || r0 >= 0 && r0 < len(a0)"
	equality     = "r0 == 0 || r0 == 1 && len(a0) == len(a1)"
	threeWay     = "r0 >= -1 && r0 <= 1"
	shortens     = "len(r0) <= len(a0) && pieces(len(r0))"
	transfers    = "r0 >= 0 && r0 <= len(a1)"
	receives     = transfers + " && pieces(r0)"
	below        = "r0 >= 0 && r0 < a0 && hashed(r0)"
	methodBelow  = "r0 >= 0 && r0 < a1 && hashed(r0)"
	fewCopies    = "len(a0) <= 0x7FFF && a1 <= 0x7FFF" // the product fits any int
	littleMore   = "a1 <= 0x3FFFFFFF"
	decodesRune  = "len(a0) == 0 && r0 == 0xFFFD && r1 == 0 || r1 >= 1 && r1 <= 4 && r1 <= len(a0) && r0 >= 0 && r0 <= 0x10FFFF && decoded(r0)"
)

var (
	predicate = spec.Callback{Param: 1, Alone: true}
	probe     = spec.Callback{Param: 1, Indexes: 1, Alone: true}
)

func byteOrder(method string) string {
	return "encoding/binary bigEndian." + method + " littleEndian." + method
}

var table = []entry{
	{names: "strconv Atoi ParseFloat", ensures: "parsed(r0)"},
	{names: "strconv ParseInt ParseUint", ensures: "parsed(r0)", bitSize: 2},
	{names: "strconv Itoa FormatInt FormatUint FormatFloat FormatBool", ensures: "len(r0) >= 1"},
	{names: "strconv Quote QuoteToASCII", ensures: "len(r0) >= 2"},
	{names: "strconv AppendInt AppendUint AppendFloat", ensures: "len(r0) > len(a0)", writes: elements},
	{names: "fmt Sscan Sscanf Sscanln", ensures: "r0 >= 0", writes: anything, fills: spec.Parsed},
	{names: "fmt Fscan Fscanf Fscanln Scan Scanf Scanln", ensures: "r0 >= 0", writes: anything, fills: spec.Parsed},
	{names: "fmt Errorf", ensures: "r0 == 1", writes: anything},
	{names: "errors New", ensures: "r0 == 1"},
	{names: "encoding/json Unmarshal Decoder.Decode", writes: anything, fills: spec.Parsed},
	{names: "encoding/xml Unmarshal Decoder.Decode", writes: anything, fills: spec.Parsed},
	{names: "encoding/json Number.Int64 Number.Float64", ensures: "parsed(r0)"},

	{names: byteOrder("Uint16"), ensures: "len(a1) >= 2 && decoded(r0)", requires: "within(len(a1) >= 2)"},
	{names: byteOrder("Uint32"), ensures: "len(a1) >= 4 && decoded(r0)", requires: "within(len(a1) >= 4)"},
	{names: byteOrder("Uint64"), ensures: "len(a1) >= 8 && decoded(r0)", requires: "within(len(a1) >= 8)"},
	{names: byteOrder("PutUint16"), ensures: "len(a1) >= 2", requires: "within(len(a1) >= 2)", writes: elements},
	{names: byteOrder("PutUint32"), ensures: "len(a1) >= 4", requires: "within(len(a1) >= 4)", writes: elements},
	{names: byteOrder("PutUint64"), ensures: "len(a1) >= 8", requires: "within(len(a1) >= 8)", writes: elements},

	// The documentation of ByteOrder promises nothing, so these give evidence and no facts.
	{names: "encoding/binary ByteOrder.Uint16", ensures: "decoded(r0)", requires: "within(len(a1) >= 2)", panics: byCustom, writes: anything},
	{names: "encoding/binary ByteOrder.Uint32", ensures: "decoded(r0)", requires: "within(len(a1) >= 4)", panics: byCustom, writes: anything},
	{names: "encoding/binary ByteOrder.Uint64", ensures: "decoded(r0)", requires: "within(len(a1) >= 8)", panics: byCustom, writes: anything},
	{names: "encoding/binary ByteOrder.PutUint16", requires: "within(len(a1) >= 2)", panics: byCustom, writes: anything},
	{names: "encoding/binary ByteOrder.PutUint32", requires: "within(len(a1) >= 4)", panics: byCustom, writes: anything},
	{names: "encoding/binary ByteOrder.PutUint64", requires: "within(len(a1) >= 8)", panics: byCustom, writes: anything},

	{names: "encoding/binary Uvarint Varint", ensures: "r0 == 0 && r1 == 0 || r0 == 0 && r1 == -11 && sentinel(r1) || r0 == 0 && r1 == -10 || r1 >= 1 && r1 <= 10 && r1 <= len(a0) && decoded(r0)"},
	{names: "encoding/binary PutUvarint PutVarint", ensures: "r0 >= 1 && r0 <= 10 && r0 <= len(a0)", writes: elements},
	{names: "encoding/binary ReadUvarint ReadVarint", ensures: "decoded(r0)", writes: anything},
	{names: "encoding/binary Read", writes: anything, fills: spec.Decoded},
	{names: "encoding/binary Decode", ensures: "r0 >= 0 && r0 <= len(a0)", writes: anything, fills: spec.Decoded},
	{names: "encoding/binary AppendUvarint AppendVarint", ensures: "len(r0) > len(a0) && len(r0) <= len(a0)+10", writes: elements},
	{names: "encoding/hex EncodeToString", ensures: "len(r0) == 2*len(a0)"},
	{names: "encoding/hex DecodeString", ensures: "r1 == 0 && 2*len(r0) == len(a0) && pieces(len(r0)) || r1 == 1 && 2*len(r0) <= len(a0)"},
	{names: "encoding/base64 Encoding.DecodeString", ensures: "len(r0) <= len(a1) && pieces(len(r0))", validates: true},

	{names: "strings Index LastIndex", ensures: findsPart},
	{names: "bytes Index LastIndex", ensures: findsPart},
	{names: "strings IndexByte IndexRune IndexAny LastIndexByte LastIndexAny", ensures: findsElement},
	{names: "bytes IndexByte IndexRune IndexAny LastIndexByte LastIndexAny", ensures: findsElement},
	{names: "strings IndexFunc LastIndexFunc", ensures: findsElement, writes: anything, calls: &predicate},
	{names: "bytes IndexFunc LastIndexFunc", ensures: findsElement, writes: anything, calls: &predicate},
	{names: "internal/bytealg IndexByte IndexByteString", ensures: findsElement},
	{names: "internal/stringslite IndexByte", ensures: findsElement},
	{names: "internal/stringslite Index", ensures: findsPart},
	{names: "strings HasPrefix HasSuffix Contains", ensures: "r0 == 0 || r0 == 1 && len(a0) >= len(a1)"},
	{names: "bytes HasPrefix HasSuffix Contains", ensures: "r0 == 0 || r0 == 1 && len(a0) >= len(a1)"},
	{names: "strings ContainsRune ContainsAny", ensures: "r0 == 0 || r0 == 1 && len(a0) >= 1"},
	{names: "bytes ContainsRune ContainsAny", ensures: "r0 == 0 || r0 == 1 && len(a0) >= 1"},
	{names: "bytes Equal", ensures: equality, validates: true},
	{names: "strings Compare", ensures: threeWay},
	{names: "bytes Compare", ensures: threeWay},
	{names: "cmp Compare", ensures: "r0 == -1 && a0 < a1 || r0 == 0 && a0 == a1 || r0 == 1 && a0 > a1", exact: true},
	{names: "strings Count", ensures: "r0 >= 0 && r0 <= len(a0)+1"},
	{names: "bytes Count", ensures: "r0 >= 0 && r0 <= len(a0)+1"},
	{names: "strings Split SplitAfter", ensures: "len(a1) >= 1 && len(r0) >= 1 && pieces(len(r0)) || len(a1) == 0"},
	{names: "bytes Split SplitAfter", ensures: "len(a1) >= 1 && len(r0) >= 1 && pieces(len(r0)) || len(a1) == 0"},
	{names: "strings SplitN SplitAfterN", ensures: splitsN},
	{names: "bytes SplitN SplitAfterN", ensures: splitsN},
	{names: "strings Fields TrimSpace Trim TrimLeft TrimRight", ensures: shortens},
	{names: "bytes Fields TrimSpace Trim TrimLeft TrimRight", ensures: shortens},
	{names: "strings FieldsFunc TrimFunc TrimLeftFunc TrimRightFunc", ensures: shortens, writes: anything, calls: &predicate},
	{names: "bytes FieldsFunc TrimFunc TrimLeftFunc TrimRightFunc", ensures: shortens, writes: anything, calls: &predicate},
	{names: "strings TrimPrefix TrimSuffix", ensures: "len(r0) == len(a0) || len(r0) == len(a0)-len(a1)"},
	{names: "bytes TrimPrefix TrimSuffix", ensures: "len(r0) == len(a0) || len(r0) == len(a0)-len(a1)"},
	{names: "strings CutPrefix CutSuffix", ensures: "r1 == 0 && len(r0) == len(a0) || r1 == 1 && len(r0) == len(a0)-len(a1)"},
	{names: "bytes CutPrefix CutSuffix", ensures: "r1 == 0 && len(r0) == len(a0) || r1 == 1 && len(r0) == len(a0)-len(a1)"},
	{names: "strings Cut", ensures: cuts},
	{names: "bytes Cut", ensures: cuts},
	{names: "strings Clone", ensures: "len(r0) == len(a0)"},
	{names: "bytes Clone", ensures: "len(r0) == len(a0)"},
	{names: "strings ToLower ToUpper EqualFold Join Replace ReplaceAll"},
	{names: "bytes ToLower ToUpper EqualFold Join Replace ReplaceAll"},
	{names: "strings Repeat", ensures: "a1 >= 0", requires: "size(a1 >= 0)", provided: fewCopies},
	{names: "bytes Repeat", ensures: "a1 >= 0", requires: "size(a1 >= 0)", provided: fewCopies},
	{names: "slices Repeat", ensures: "a1 >= 0", requires: "size(a1 >= 0)", provided: fewCopies},
	{names: "strings Builder.Grow", ensures: "a1 >= 0", requires: "size(a1 >= 0)", panics: alsoOtherwise, writes: anything}, // if it was copied
	{names: "bytes Buffer.Grow", ensures: "a1 >= 0", requires: "size(a1 >= 0)", provided: littleMore, writes: anything},
	{names: "bytes Buffer.Truncate", ensures: "a1 >= 0", requires: "size(a1 >= 0)", panics: alsoOtherwise, writes: anything}, // beyond Len
	{names: "bytes Buffer.Len Buffer.Cap Reader.Len", ensures: "r0 >= 0"},
	{names: "strings Reader.Len", ensures: "r0 >= 0"},

	{names: "slices Index", ensures: findsElement},
	{names: "slices IndexFunc", ensures: findsElement, writes: anything, calls: &predicate},
	{names: "slices Contains", ensures: "r0 == 0 || r0 == 1 && len(a0) >= 1"},
	{names: "slices Equal", ensures: equality, validates: true},
	{names: "slices Clone Clip", ensures: "len(r0) == len(a0)"},
	{names: "slices Grow", ensures: "len(r0) == len(a0) && a1 >= 0 && cap(r0) >= len(a0)+a1", requires: "size(a1 >= 0)", provided: littleMore + " && len(a0)+a1 <= maxInt", writes: elements},
	{names: "slices Delete", ensures: "len(r0) == len(a0)-a2+a1", requires: "index(a1 >= 0) && ordered(a1 <= a2) && within(a2 <= len(a0))", writes: anything},
	{names: "slices Insert", ensures: "len(r0) == len(a0)+len(a2)", requires: "index(a1 >= 0) && within(a1 <= len(a0))", provided: "len(a0)+len(a2) <= maxInt", writes: anything},
	{names: "slices All Backward", calls: &spec.Callback{Param: spec.Yield, Indexes: 1, Element: true, Alone: true}},
	{names: "slices Values", calls: &spec.Callback{Param: spec.Yield, Element: true, Alone: true}},
	{names: "sort Slice SliceStable SliceIsSorted", writes: anything, calls: &spec.Callback{Param: 1, Indexes: 2}},
	{names: "slices DeleteFunc Compact CompactFunc", ensures: "len(r0) <= len(a0)", writes: anything},
	{names: "slices ContainsFunc", ensures: "r0 == 0 || r0 == 1 && len(a0) >= 1", writes: anything, calls: &predicate},
	{names: "slices Max Min", ensures: "len(a0) >= 1", requires: "within(len(a0) >= 1)"},
	{names: "slices Chunk", requires: "size(a1 >= 1)"},
	{names: "slices BinarySearch", ensures: searches},
	{names: "slices BinarySearchFunc", ensures: searches, writes: anything, calls: &spec.Callback{Param: 2, Alone: true}},
	{names: "sort SearchInts SearchStrings SearchFloat64s", ensures: findsPlace},
	{names: "sort Search", ensures: "a0 >= 0 && r0 == a0 && sentinel(r0) || r0 >= 0 && r0 < a0 || a0 < 0 && r0 == 0", writes: anything, calls: &probe},
	{names: "sort Find", ensures: "a0 >= 0 && r0 == a0 && r1 == 0 && sentinel(r0) || r0 >= 0 && r0 < a0 || a0 < 0 && r0 == 0 && r1 == 0", writes: anything, calls: &probe},
	{names: "flag Args"}, // which NArg measures without an argument to connect the two
	{names: "flag FlagSet.Args", ensures: "pieces(len(r0))"},
	{names: "regexp Regexp.FindStringIndex Regexp.FindIndex", ensures: noMatch + "r0 == 1 && len(r0) == 2", writes: anything},
	{names: "regexp Regexp.FindStringSubmatch Regexp.FindSubmatch", ensures: noMatch + "r0 == 1 && len(r0) >= 1", settled: true, writes: anything},
	{names: "regexp Regexp.FindStringSubmatchIndex Regexp.FindSubmatchIndex", ensures: noMatch + "r0 == 1 && len(r0) >= 2", settled: true, writes: anything},
	{names: "net/http Header.Get Request.FormValue Request.PathValue", ensures: "pieces(len(r0))", writes: anything},
	{names: "net/url Values.Get", ensures: "pieces(len(r0))"},
	{names: "os Getenv", ensures: "pieces(len(r0))", writes: anything},
	{names: "os ReadFile", ensures: "pieces(len(r0))", writes: anything},
	{names: "io ReadAll", ensures: "pieces(len(r0))", writes: anything},
	{names: "bufio Scanner.Text Scanner.Bytes", ensures: "pieces(len(r0))"},

	{names: "math/bits Len8 LeadingZeros8 TrailingZeros8 OnesCount8", ensures: "r0 >= 0 && r0 <= 8"},
	{names: "math/bits Len16 LeadingZeros16 TrailingZeros16 OnesCount16", ensures: "r0 >= 0 && r0 <= 16"},
	{names: "math/bits OnesCount32", ensures: "r0 >= 0 && r0 <= 32"},
	{names: "math/bits OnesCount OnesCount64", ensures: "r0 >= 0 && r0 <= 64"},
	{names: "math/bits Len32", ensures: "a0 == 0 && r0 == 0 || a0 >= 1 && r0 >= 1 && r0 <= 32"},
	{names: "math/bits Len Len64", ensures: "a0 == 0 && r0 == 0 || a0 >= 1 && r0 >= 1 && r0 <= 64"},
	{names: "math/bits LeadingZeros32 TrailingZeros32", ensures: "a0 == 0 && r0 == 32 || a0 >= 1 && r0 >= 0 && r0 <= 31"},
	{names: "math/bits LeadingZeros64 TrailingZeros64", ensures: "a0 == 0 && r0 == 64 || a0 >= 1 && r0 >= 0 && r0 <= 63"},
	{names: "math/bits LeadingZeros TrailingZeros", ensures: "a0 == 0 && r0 >= 32 && r0 <= 64 || a0 >= 1 && r0 >= 0 && r0 <= 63"},
	{names: "math/bits Add Add32", ensures: "a2 <= 1 && r1 <= 1 || a2 >= 2"},
	{names: "math/bits Add64 Sub Sub32 Sub64", ensures: "r1 <= 1"},
	{names: "math/bits Mul Mul32 Mul64 RotateLeft RotateLeft8 RotateLeft16 RotateLeft32 RotateLeft64"},

	{names: "math Floor Ceil Round RoundToEven Trunc", float: spec.Rounds},
	{names: "math Abs", float: spec.Absolute},
	{names: "math Min", float: spec.Smaller},
	{names: "math Max", float: spec.Larger},
	{names: "math IsNaN", float: spec.TestsNaN},
	{names: "math Sqrt Pow Log Log2 Log10 Exp Mod Float32bits Float64bits"},
	{names: "math Float32frombits Float64frombits", float: spec.FromBits},

	// The methods of math/rand trust a Source to keep to its documented 63 bits. Those of v2 hold for any Source.
	{names: "math/rand Intn Int31n Int63n", ensures: below, requires: "size(a0 >= 1)", writes: nothingButVaries},
	{names: "math/rand Rand.Intn Rand.Int31n Rand.Int63n", ensures: methodBelow, requires: "size(a1 >= 1)", writes: anything},
	{names: "math/rand/v2 N IntN Int32N Int64N UintN Uint32N Uint64N", ensures: below, requires: "size(a0 >= 1)", writes: nothingButVaries},
	{names: "math/rand/v2 Rand.IntN Rand.Int32N Rand.Int64N Rand.UintN Rand.Uint32N Rand.Uint64N", ensures: methodBelow, requires: "size(a1 >= 1)", writes: anything},
	{names: "math/rand Int Int31 Int63 Uint32 Uint64", ensures: "r0 >= 0 && hashed(r0)", writes: nothingButVaries},
	{names: "math/rand Rand.Int Rand.Int31 Rand.Int63 Rand.Uint32 Rand.Uint64", ensures: "r0 >= 0 && hashed(r0)", writes: anything},
	{names: "math/rand/v2 Int Int32 Int64 Uint Uint32 Uint64", ensures: "r0 >= 0 && hashed(r0)", writes: nothingButVaries},
	{names: "math/rand/v2 Rand.Int Rand.Int32 Rand.Int64 Rand.Uint Rand.Uint32 Rand.Uint64", ensures: "r0 >= 0 && hashed(r0)", writes: anything},
	{names: "math/rand Float32 Float64", float: spec.Fraction, writes: nothingButVaries},
	{names: "math/rand/v2 Float32 Float64", float: spec.Fraction, writes: nothingButVaries},
	{names: "math/rand Perm", ensures: "len(r0) == a0", requires: "size(a0 >= 0)", provided: "a0 <= 0xFFFFFFF", writes: nothingButVaries},
	{names: "math/rand/v2 Perm", ensures: "len(r0) == a0", requires: "size(a0 >= 0)", provided: "a0 <= 0xFFFFFFF", writes: nothingButVaries},

	{names: "unicode/utf8 DecodeRune DecodeRuneInString DecodeLastRune DecodeLastRuneInString", ensures: decodesRune},
	{names: "unicode/utf8 RuneCount RuneCountInString", ensures: "r0 >= 0 && r0 <= len(a0) && 4*r0 >= len(a0)"},
	{names: "unicode/utf8 RuneLen", ensures: "r0 == -1 || r0 >= 1 && r0 <= 4"},
	{names: "unicode/utf8 EncodeRune", ensures: "r0 >= 1 && r0 <= 4 && r0 <= len(a0)", writes: elements},
	{names: "unicode/utf8 AppendRune", ensures: "len(r0) > len(a0) && len(r0) <= len(a0)+4", writes: elements},

	{names: "time Time.Month", ensures: "r0 >= 1 && r0 <= 12"},
	{names: "time Time.Day", ensures: "r0 >= 1 && r0 <= 31"},
	{names: "time Time.Weekday", ensures: "r0 >= 0 && r0 <= 6"},
	{names: "time Time.YearDay", ensures: "r0 >= 1 && r0 <= 366"},
	{names: "time Time.Hour", ensures: "r0 >= 0 && r0 <= 23"},
	{names: "time Time.Minute Time.Second", ensures: "r0 >= 0 && r0 <= 59"},
	{names: "time Time.Nanosecond", ensures: "r0 >= 0 && r0 <= 0x3FFFFFFF"}, // more than is documented: UnmarshalBinary accepts any 30 bits
	{names: "time Time.Date", ensures: "r1 >= 1 && r1 <= 12 && r2 >= 1 && r2 <= 31"},
	{names: "time Time.Clock", ensures: "r0 >= 0 && r0 <= 23 && r1 >= 0 && r1 <= 59 && r2 >= 0 && r2 <= 59"},
	{names: "time Time.Unix Time.UnixMilli Time.UnixMicro Time.UnixNano", ensures: "conventional(r0)"},
	{names: "runtime NumCPU", ensures: "r0 >= 1"},
	{names: "runtime GOMAXPROCS NumGoroutine", ensures: "r0 >= -0x80000000 && r0 <= 0x7FFFFFFF", writes: anything},
	{names: "runtime KeepAlive"},
	{names: "os File.Fd", ensures: "conventional(r0)", writes: anything},
	{names: "io/fs FileInfo.Size", ensures: "conventional(r0)", writes: anything},
	{names: "reflect Value.Len Value.Cap Value.NumField Value.NumMethod", ensures: "r0 >= 0", writes: nothingButVaries},
	{names: "reflect Type.Len Type.NumField Type.NumIn Type.NumOut Type.NumMethod", ensures: "r0 >= 0", writes: anything}, // a type that embeds one may override them

	// These trust every reader and writer to return a count of 0 to len(p), as io documents, and
	// the copies trust a WriterTo or ReaderFrom to return a count. A net.Conn is a reader and a writer.
	{names: "io Reader.Read", ensures: receives, writes: anything},
	{names: "net Conn.Read PacketConn.ReadFrom", ensures: receives, writes: anything},
	{names: "io ReaderAt.ReadAt Writer.Write WriterAt.WriteAt", ensures: transfers, writes: anything},
	{names: "net Conn.Write", ensures: transfers, writes: anything},
	{names: "os File.Read File.ReadAt File.Write", ensures: transfers, writes: anything},
	{names: "bufio Reader.Read Writer.Write", ensures: transfers, writes: anything},
	{names: "io ReadFull", ensures: "r1 == 0 && r0 == len(a1) || r1 == 1 && r0 >= 0 && r0 <= len(a1)", writes: anything},
	{names: "io ReadAtLeast", ensures: "r1 == 0 && r0 >= a2 && " + transfers + " || r1 == 1 && " + transfers, writes: anything},
	{names: "io Copy CopyN CopyBuffer", ensures: "r0 >= 0", writes: anything},
	{names: "io ByteReader.ReadByte", ensures: "decoded(r0)", writes: anything},
	{names: "bufio Reader.ReadByte", ensures: "decoded(r0)", writes: anything},
	{names: "bufio Reader.ReadRune", ensures: "r0 >= 0 && r0 <= 0x10FFFF && r1 >= 0 && r1 <= 4 && decoded(r0)", writes: anything},
	{names: "bufio Reader.Peek", ensures: "r1 == 0 && len(r0) == a1 || r1 == 1", writes: anything},
	{names: "bufio Reader.ReadString Reader.ReadBytes Reader.ReadSlice", ensures: "r1 == 0 && len(r0) >= 1 && pieces(len(r0)) || r1 == 1 && pieces(len(r0))", writes: anything},

	{names: "image/color Color.RGBA", ensures: "r0 <= 0xffff && r1 <= 0xffff && r2 <= 0xffff && r3 <= 0xffff", writes: anything},

	{names: "hash Hash32.Sum32 Hash64.Sum64", ensures: "hashed(r0)", writes: anything},
	{names: "hash Hash.Size Hash.BlockSize", ensures: "r0 >= 0", writes: anything},
	{names: "hash/crc32 Checksum ChecksumIEEE Update", ensures: "hashed(r0)"},
	{names: "hash/crc64 Checksum Update", ensures: "hashed(r0)"},
	{names: "hash/adler32 Checksum", ensures: "hashed(r0)"},
	{names: "hash/maphash Bytes String", ensures: "hashed(r0)"},
	{names: "hash/maphash Comparable", ensures: "hashed(r0)", writes: nothingButVaries}, // NaN hashes at random
	{names: "hash/maphash Hash.Sum64", ensures: "hashed(r0)", writes: anything},

	{names: "os Exit", writes: neverReturns},
	{names: "syscall Exit", writes: neverReturns},
	{names: "runtime Goexit throw fatal", writes: neverReturns},

	// TB is documented as the interface of T, B and F, and is sealed. A mock that embeds it and returns from Fatal is not allowed for.
	{names: "testing TB.Fatal TB.Fatalf TB.FailNow TB.Skip TB.Skipf TB.SkipNow", writes: neverReturns},
}

const (
	splitsN  = "len(a1) >= 1 && a2 >= 1 && len(r0) >= 1 && len(r0) <= a2 && pieces(len(r0)) || len(a1) >= 1 && a2 < 0 && len(r0) >= 1 && pieces(len(r0)) || len(a1) == 0 || a2 == 0 && len(r0) == 0"
	cuts     = "r2 == 0 && len(r0) == len(a0) && len(r1) == 0 || r2 == 1 && len(r0)+len(r1)+len(a1) == len(a0) && pieces(len(r0)) && pieces(len(r1))"
	searches = "r0 == len(a0) && r1 == 0 && sentinel(r0) || r0 >= 0 && r0 < len(a0)"
)
