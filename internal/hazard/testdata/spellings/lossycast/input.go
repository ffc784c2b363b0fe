package lossycast

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/spellings/depot"
)

func Lane(text string) Channel {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil {
		return 0
	}
	return Channel(n) // finds lossycast
}

func LaneOK(text string) Channel {
	n, err := strconv.ParseUint(text, 10, 8)
	if err != nil {
		return 0
	}
	return Channel(n)
}

func Copies(text string) uint16 {
	n, err := depot.Count(text)
	if err != nil {
		return 0
	}
	return uint16(n) // finds lossycast
}

func CopiesOK(text string) uint16 {
	n, err := depot.Count(text)
	if err != nil || n < 0 || n > 999 {
		return 0
	}
	return uint16(n)
}

func Year(text string) int16 {
	var y int
	if _, err := fmt.Sscanf(text, "%d", &y); err != nil {
		return 0
	}
	return int16(y) // finds lossycast
}

func YearOK(text string) int16 {
	var y int
	if _, err := fmt.Sscanf(text, "%d", &y); err != nil {
		return 0
	}
	if y < 0 || y > 9999 {
		return 0
	}
	return int16(y)
}

func Age(r io.Reader) uint8 {
	var years int
	if _, err := fmt.Fscan(r, &years); err != nil {
		return 0
	}
	return uint8(years) // finds lossycast
}

func AgeOK(r io.Reader) uint8 {
	var years int
	if _, err := fmt.Fscan(r, &years); err != nil {
		return 0
	}
	if uint(years) > 150 {
		return 0
	}
	return uint8(years)
}

func Tracks(r io.Reader) uint16 {
	var head struct{ Magic, Tracks uint32 }
	if binary.Read(r, binary.LittleEndian, &head) != nil {
		return 0
	}
	return uint16(head.Tracks) // finds lossycast
}

func TracksOK(r io.Reader) uint16 {
	var head struct{ Magic, Tracks uint32 }
	if binary.Read(r, binary.LittleEndian, &head) != nil {
		return 0
	}
	if head.Tracks > 99 {
		return 0
	}
	return uint16(head.Tracks)
}

func Lanes(list string) (out []Channel) {
	for part := range strings.SplitSeq(list, ",") {
		n, err := strconv.Atoi(part)
		if err != nil {
			continue
		}
		out = append(out, Channel(n)) // finds lossycast
	}
	return out
}

func LanesOK(list string) (out []Channel) {
	for part := range strings.SplitSeq(list, ",") {
		n, err := strconv.Atoi(part)
		if err != nil || n < 1 || n > 8 {
			continue
		}
		out = append(out, Channel(n))
	}
	return out
}

func number(text string) int64 {
	n, _ := strconv.ParseInt(text, 10, 64)
	return n
}

func setting(text string) int64 { return number(strings.TrimSpace(text)) }

func Altitude(text string) Short {
	return Short(setting(text)) // finds lossycast
}

func numberOK(text string) int64 {
	n, _ := strconv.ParseInt(text, 10, 16)
	return n
}

func settingOK(text string) int64 { return numberOK(strings.TrimSpace(text)) }

func AltitudeOK(text string) Short {
	return Short(settingOK(text))
}

func Depth(text string, done func()) (metres int32, err error) {
	defer done()
	n, err := strconv.ParseInt(text, 0, 64)
	if err != nil {
		return
	}
	metres = int32(n) // finds lossycast
	return
}

func DepthOK(text string, done func()) (metres int32, err error) {
	defer done()
	n, err := strconv.ParseInt(text, 0, 32)
	if err != nil {
		return
	}
	metres = int32(n)
	return
}

type Form struct{ guests int }

func (f *Form) Fill(text string) {
	n, err := strconv.Atoi(text)
	if err == nil {
		f.guests = n
	}
}

func (f *Form) Guests() uint8 {
	return uint8(f.guests) // finds lossycast
}

func Latin(text []byte) byte {
	r, _ := utf8.DecodeRune(text)
	return byte(r) // finds lossycast
}

func LatinOK(text []byte) byte {
	r, _ := utf8.DecodeRune(text)
	if r > unicode.MaxLatin1 {
		return '?'
	}
	return byte(r)
}

type Ratio float64

func Percent(text string) uint8 {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0
	}
	r := Ratio(f)
	return uint8(r * 100) // finds lossycast
}

func Rounded(text string) int16 {
	f, _ := strconv.ParseFloat(text, 64)
	if f < -500 || f > 500 {
		return 0
	}
	return int16(math.Round(f)) // finds lossycast
}

func RoundedOK(text string) int16 {
	f, _ := strconv.ParseFloat(text, 64)
	if math.IsNaN(f) || f < -500 || f > 500 {
		return 0
	}
	return int16(math.Round(f))
}

func ReadingOK(raw [8]byte) int32 {
	f := math.Float64frombits(binary.BigEndian.Uint64(raw[:]))
	if !(-1e6 < f && f < 1e6) {
		return 0
	}
	return int32(f)
}

type FormOK struct{ guests int }

func (f *FormOK) Fill(text string) {
	n, err := strconv.Atoi(text)
	if err == nil && n >= 0 && n < 50 {
		f.guests = n
	}
}

func (f *FormOK) GuestsOK() uint8 {
	return uint8(f.guests)
}

type RatioOK float64

func PercentOK(text string) uint8 {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0
	}
	r := RatioOK(f)
	if ok := r >= 0 && r <= 1; !ok {
		return 0
	}
	return uint8(r * 100)
}

func Reading(raw [8]byte) int32 {
	f := math.Float64frombits(binary.BigEndian.Uint64(raw[:]))
	return int32(f) // finds lossycast
}

func EscapeOK(digits string) (rune, bool) {
	code, err := strconv.ParseUint(digits, 16, 32)
	if err != nil || !utf8.ValidRune(rune(code)) {
		return 0, false
	}
	return rune(code), true
}

func WideEscape(digits string) bool {
	code, err := strconv.ParseUint(digits, 16, 64)
	return err == nil && utf8.ValidRune(rune(code)) // finds lossycast
}

type Claims struct {
	User  int64  `json:"user"`
	Links uint64 `json:"links"`
}

func (c *Claims) LinksOK() uint32 { return uint32(c.Links) }
