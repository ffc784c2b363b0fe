package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

const (
	maxMessage  = 32 << 20
	excerptSize = 4 << 10 // of each end of a message that is too large
)

// A stream frames messages. That of jsonrpc2 takes any size, and gives up the connection at the first mistake.
type stream struct {
	in      *bufio.Reader
	dropped func(excerpt []byte) // is shown a message that could not be read, or its ends

	mu  sync.Mutex
	out io.Writer
}

func newStream(in io.Reader, out io.Writer, dropped func([]byte)) *stream {
	return &stream{in: bufio.NewReader(in), out: out, dropped: dropped}
}

// Close leaves the files to their owner.
func (*stream) Close() error { return nil }

func (s *stream) WriteObject(message any) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	_, err = s.out.Write(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n%s", len(body), body))
	return err
}

// ReadObject answers each message that is unfit with an error, and goes on to the next.
func (s *stream) ReadObject(message any) error {
	for {
		length, err := s.readHeader()
		if err != nil {
			return err
		}
		if length > maxMessage {
			if err := s.skip(length); err != nil {
				return err
			}
			continue
		}
		body := make([]byte, length)
		if _, err := io.ReadFull(s.in, body); err != nil {
			return err
		}
		mistake := json.Unmarshal(body, message)
		if mistake == nil {
			return nil
		}
		reflect.ValueOf(message).Elem().SetZero()
		s.dropped(body)
		if err := s.refuseBody(body, mistake); err != nil {
			return err
		}
	}
}

var (
	// The length is looked for at the end of a line, since a body of the wrong length runs into the next header.
	lengthField = regexp.MustCompile(`(?i)content-length:[ \t]*(\d{1,18})$`)
	anyField    = regexp.MustCompile(`^[\w-]+:`)
)

// readHeader returns the length of the next body. What comes before a whole header gets one error.
func (s *stream) readHeader() (int64, error) {
	length, begun := int64(-1), false
	refuse := sync.OnceValue(func() error {
		return s.refuse(nil, jsonrpc2.CodeParseError, "a message must start with a header that has its Content-Length")
	})
	for {
		line, err := s.readLine()
		if err != nil {
			return 0, err
		}
		isJunk := false
		switch field := lengthField.FindSubmatch(line); {
		case field != nil:
			length, err = strconv.ParseInt(string(field[1]), 10, 64)
			isJunk = len(field[0]) < len(line)
		case len(line) > 0:
			begun, isJunk = true, !anyField.Match(line)
		case length >= 0:
			return length, nil
		default:
			isJunk = begun
		}
		if isJunk {
			err = errors.Join(err, refuse())
		}
		if err != nil {
			return 0, err
		}
	}
}

// readLine returns a line without its ending, or only the end of a long one.
func (s *stream) readLine() ([]byte, error) {
	var line []byte
	for {
		part, err := s.in.ReadSlice('\n')
		line = append(line[max(0, len(line)-excerptSize):], part...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			return bytes.TrimRight(line, " \t\r\n"), err
		}
	}
}

// skip refuses a body that is too large, and reads past it.
func (s *stream) skip(length int64) error {
	if err := s.refuse(nil, jsonrpc2.CodeInvalidRequest, fmt.Sprintf("a message of %d bytes is over the limit of %d", length, maxMessage)); err != nil {
		return err
	}
	ends := make([]byte, 2*excerptSize)
	if _, err := io.ReadFull(s.in, ends[:excerptSize]); err != nil {
		return err
	}
	if _, err := io.CopyN(io.Discard, s.in, length-2*excerptSize); err != nil {
		return err
	}
	if _, err := io.ReadFull(s.in, ends[excerptSize:]); err != nil {
		return err
	}
	s.dropped(ends)
	return nil
}

func (s *stream) refuseBody(body []byte, mistake error) error {
	if !json.Valid(body) {
		return s.refuse(nil, jsonrpc2.CodeParseError, "the message is not JSON: "+mistake.Error())
	}
	var request struct{ ID *jsonrpc2.ID }
	if json.Unmarshal(body, &request) != nil {
		request.ID = nil
	}
	return s.refuse(request.ID, jsonrpc2.CodeInvalidRequest, "the message is neither one request nor one response")
}

// refuse sends an error. A jsonrpc2.Response cannot have the null ID of a message that was not understood.
func (s *stream) refuse(id *jsonrpc2.ID, code int64, message string) error {
	return s.WriteObject(struct {
		Version string         `json:"jsonrpc"`
		ID      *jsonrpc2.ID   `json:"id"`
		Error   jsonrpc2.Error `json:"error"`
	}{"2.0", id, jsonrpc2.Error{Code: code, Message: message}})
}
