package driver

import (
	"bytes"
	"encoding/gob"
	"reflect"
	"sync"
)

func encode[T any](value *T) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

func decode[T any](data []byte) (*T, error) {
	value := new(T)
	return value, gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}

// A stream of gob's defines its types before its value, and to compile those costs a third of
// a repeat run. So a decoder is kept, and later given the values of streams that begin alike.
type primedDecoder struct {
	input bytes.Reader
	*gob.Decoder
}

type decoderKey struct {
	into        reflect.Type
	definitions string
}

var decoders sync.Map // a *sync.Pool of *primedDecoder for each decoderKey

// decodePlain is decode for a type without interfaces, whose dynamic types would be defined within the value.
func decodePlain[T any](data []byte) (*T, error) {
	start := lastMessage(data)
	found, _ := decoders.LoadOrStore(decoderKey{reflect.TypeFor[T](), string(data[:start])}, new(sync.Pool))
	pool := found.(*sync.Pool)
	d, isPrimed := pool.Get().(*primedDecoder)
	if !isPrimed {
		d, start = new(primedDecoder), 0
		d.Decoder = gob.NewDecoder(&d.input)
	}
	d.input.Reset(data[start:])
	value := new(T)
	if err := d.Decode(value); err != nil {
		return nil, err
	}
	d.input.Reset(nil)
	pool.Put(d)
	return value, nil
}

// lastMessage gives the offset of the last message of a stream. Each starts with its length:
// in one byte if it is below 128, or else big-endian after its negated number of bytes.
func lastMessage(data []byte) (start int) {
	for next := 0; next < len(data); {
		start = next
		length := int(data[next])
		next++
		if length >= 128 {
			digits := data[next:min(next+256-length, len(data))]
			length, next = 0, next+len(digits)
			for _, digit := range digits {
				length = min(length<<8|int(digit), len(data))
			}
		}
		next += length
	}
	return start
}
