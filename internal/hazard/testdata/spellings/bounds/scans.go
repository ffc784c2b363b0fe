package bounds

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"net"
	"net/http"
	"regexp"
	"strings"
)

func BeforeMatch(b []byte) byte {
	at := bytes.IndexByte(b, '\n')
	if at == -1 {
		return 0
	}
	return b[at-1] // finds negindex or underflow
}

func BeforeMatchOK(b []byte) byte {
	if !bytes.HasPrefix(b, []byte("GET")) {
		return 0
	}
	at := bytes.IndexByte(b, '\n')
	if at == -1 {
		return 0
	}
	return b[at-1]
}

func TerminatedOK(b []byte) int {
	i := 0
	for b[i] != 0 {
		i++
	}
	return i
}

var isVowel [128]bool

var version = regexp.MustCompile(`v(\d+)\.(\d+)`)

func Minor(s string) string {
	return version.FindStringSubmatch(s)[2] // finds bounds
}

func MinorOK(s string) string {
	if m := version.FindStringSubmatch(s); m != nil {
		return m[2]
	}
	if m := version.FindStringSubmatch(s + "0"); len(m) > 0 {
		return m[2]
	}
	return ""
}

func MinorOfMatchOK(re *regexp.Regexp, s string) string {
	if !re.MatchString(s) {
		return ""
	}
	return re.FindStringSubmatch(s)[2]
}

func Datagram(c net.Conn) ([]byte, error) {
	buf := make([]byte, 1500)
	n, err := c.Read(buf)
	if err != nil {
		return nil, err
	}
	return buf[4:n], nil // finds bounds
}

func DatagramOK(c net.Conn) ([]byte, error) {
	buf := make([]byte, 1500)
	n, err := c.Read(buf)
	if err != nil || n < 4 {
		return nil, err
	}
	return buf[4:n], nil
}

func Sealed(text string) ([]byte, error) {
	raw, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		return nil, err
	}
	return raw[12:], nil // finds bounds
}

func Token(r *http.Request) string {
	return r.Header.Get("Authorization")[7:] // finds bounds
}

func TokenOK(r *http.Request) string {
	if value := r.Header.Get("Authorization"); strings.HasPrefix(value, "Bearer ") {
		return value[7:]
	}
	return ""
}

func Options(list string) (n int) {
	for _, option := range strings.Split(list, ",") {
		if option[0] == '-' { // finds bounds
			n++
		}
	}
	return n
}

func OptionsOK(list string) (n int) {
	for _, option := range strings.Fields(list) {
		if option[0] == '-' {
			n++
		}
	}
	return n
}

func Quoted(pair string) bool {
	_, value, found := strings.Cut(pair, "=")
	return found && value[0] == '"' // finds bounds
}

var commands = []func([]string) (string, bool){subject}

func subject(words []string) (string, bool) {
	if len(words) == 0 {
		return "", false
	}
	return words[1], true // finds bounds
}

func FirstResult(reply []byte) (string, error) {
	var page struct{ Results []string }
	if err := json.Unmarshal(reply, &page); err != nil {
		return "", err
	}
	return page.Results[0], nil // finds bounds
}

func FirstResultOK(reply []byte) (string, error) {
	var page struct{ Results []string }
	if err := json.Unmarshal(reply, &page); err != nil || len(page.Results) == 0 {
		return "", err
	}
	return page.Results[0], nil
}

func Flags(b []byte, at int, valid func([]byte) bool) byte {
	if at < 0 || at > 100 || !valid(b) {
		return 0
	}
	if len(b) >= at+13 {
		return b[at+13] // finds bounds
	}
	return 0
}

func IsBelowOK(path, parent string) bool {
	if path == parent || !strings.HasPrefix(path, parent) {
		return false
	}
	return path[len(parent)] == '/'
}
