package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	"golang.org/x/tools/txtar"

	_ "github.com/intlint/intlint/analyzers" // the wording and the fixes
)

// object is JSON as a test writes it, apart from the server's own types.
type object = map[string]any

// patience is far more than anything takes, also on a busy machine.
const patience = time.Minute

// capable is what a client says that can do everything.
var capable = object{
	"textDocument": object{
		"publishDiagnostics": object{"relatedInformation": true, "codeDescriptionSupport": true},
		"hover":              object{"contentFormat": []string{"markdown", "plaintext"}},
	},
	"workspace": object{"workspaceEdit": object{"documentChanges": true}},
}

// A message is any that the server sends.
type message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *jsonrpc2.Error
}

// A client drives a server in this process, on files in a folder of its own.
type client struct {
	t        *testing.T
	dir      string
	in       io.WriteCloser
	received chan message
	unread   []message
	ended    chan error
	lastID   int
	versions map[string]int
}

// newClient starts a server that is not yet initialized.
func newClient(t *testing.T, opts Options, archive string) *client {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	c := &client{t: t, dir: filepath.Join(dir, "a b+é"), received: make(chan message, 1000), ended: make(chan error, 1), versions: map[string]int{}}
	for _, file := range txtar.Parse([]byte(archive)).Files {
		c.write(file.Name, string(file.Data))
	}
	requests, in := io.Pipe()
	responses, out := io.Pipe()
	c.in = in
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		c.ended <- Serve(ctx, requests, out, opts)
		close(c.ended)
		out.Close()
	}()
	go func() {
		defer close(c.received)
		for reader := bufio.NewReader(responses); ; {
			var m message
			if (jsonrpc2.VSCodeObjectCodec{}).ReadObject(reader, &m) != nil {
				return
			}
			c.received <- m
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-c.ended
		in.Close()
	})
	return c
}

// startClient runs a test in parallel, with a capable client.
func startClient(t *testing.T, archive string) *client {
	t.Parallel()
	c := newClient(t, Options{}, archive)
	c.initialize(object{"capabilities": capable})
	return c
}

func (c *client) initialize(params object) initializeResult {
	result := resultOf[initializeResult](c, c.request("initialize", params))
	c.notify("initialized", object{})
	return result
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *client) write(name, text string) {
	name = filepath.Join(c.dir, name)
	must(c.t, os.MkdirAll(filepath.Dir(name), 0o777))
	must(c.t, os.WriteFile(name, []byte(text), 0o666))
}

func (c *client) read(name string) string {
	text, err := os.ReadFile(filepath.Join(c.dir, name))
	must(c.t, err)
	return string(text)
}

// uri escapes more than it must, and in lower case, so that the server's own spelling would differ.
func (c *client) uri(name string) uri {
	path := "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(c.dir, name)), "/")
	return uri("file://" + strings.NewReplacer(" ", "%20", "+", "%2b", "é", "%c3%a9").Replace(path))
}

func (c *client) sendRaw(text string) {
	_, err := io.WriteString(c.in, text)
	must(c.t, err)
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	must(c.t, err)
	c.sendRaw(framed(string(body)))
}

func (c *client) notify(method string, params object) {
	c.send(object{"method": method, "params": params})
}

func (c *client) request(method string, params object) (id int) {
	c.lastID++
	c.send(object{"id": c.lastID, "method": method, "params": params})
	return c.lastID
}

// await takes the first message that matches, and leaves the others.
func (c *client) await(what string, matches func(message) bool) message {
	c.t.Helper()
	for timeout := time.After(patience); ; {
		if i := slices.IndexFunc(c.unread, matches); i >= 0 {
			m := c.unread[i]
			c.unread = slices.Delete(c.unread, i, i+1)
			return m
		}
		select {
		case m, ok := <-c.received:
			if !ok {
				c.t.Fatalf("the server ended before %s", what)
			}
			c.unread = append(c.unread, m)
		case <-timeout:
			c.t.Fatalf("no %s came, only %s", what, c.unread)
		}
	}
}

func (m message) String() string {
	return fmt.Sprintf("%s %s%s %v\n", m.Method, m.Params, m.Result, m.Error)
}

func (c *client) awaitMethod(method string) message {
	c.t.Helper()
	return c.await(method, func(m message) bool { return m.Method == method })
}

func (c *client) response(id int) message {
	c.t.Helper()
	return c.await("response", func(m message) bool { return m.Method == "" && string(m.ID) == fmt.Sprint(id) })
}

func resultOf[R any](c *client, id int) (result R) {
	c.t.Helper()
	m := c.response(id)
	if m.Error != nil {
		c.t.Fatal(m.Error)
	}
	must(c.t, json.Unmarshal(m.Result, &result))
	return result
}

func (c *client) expectError(id int, code int64) {
	c.t.Helper()
	if m := c.response(id); m.Error == nil || m.Error.Code != code {
		c.t.Errorf("got %s, want the error %d", m, code)
	}
}

// expectNo checks the messages that have come so far.
func (c *client) expectNo(methods ...string) {
	c.t.Helper()
	for _, m := range c.unread {
		if slices.Contains(methods, m.Method) {
			c.t.Errorf("the server sent %s", m)
		}
	}
}

func (c *client) id(name string) object {
	return object{"uri": c.uri(name), "version": c.versions[name]}
}

func (c *client) open(name string) { c.openText(name, c.read(name)) }

func (c *client) openText(name, text string) {
	c.versions[name] = 1
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "version": 1, "languageId": "go", "text": text}})
}

func (c *client) change(name string, changes ...object) {
	c.versions[name]++
	c.notify("textDocument/didChange", object{"textDocument": c.id(name), "contentChanges": changes})
}

// edit gives the document the text on disk, with one replacement.
func (c *client) edit(name, before, after string) {
	c.t.Helper()
	if !strings.Contains(c.read(name), before) {
		c.t.Fatalf("%s does not contain %q", name, before)
	}
	c.change(name, object{"text": strings.Replace(c.read(name), before, after, 1)})
}

func (c *client) about(method, name string) { c.notify(method, object{"textDocument": c.id(name)}) }

// diagnostics waits for the next ones of a document that are for its current version, or for none.
func (c *client) diagnostics(name string) []diagnostic {
	c.t.Helper()
	var p publishParams
	c.await("diagnostics of "+name, func(m message) bool {
		p = publishParams{}
		return m.Method == "textDocument/publishDiagnostics" && json.Unmarshal(m.Params, &p) == nil &&
			p.URI == c.uri(name) && (p.Version == nil || *p.Version == c.versions[name])
	})
	if p.Diagnostics == nil {
		c.t.Error("the diagnostics are null, which clients do not take for a list")
	}
	return p.Diagnostics
}

// expect compares the next diagnostics, each as "LINE:CHARACTER-CHARACTER RULE".
func (c *client) expect(name string, want ...string) []diagnostic {
	c.t.Helper()
	diagnostics := c.diagnostics(name)
	var got []string
	for _, d := range diagnostics {
		got = append(got, fmt.Sprintf("%d:%d-%d %s", d.Range.Start.Line, d.Range.Start.Character, d.Range.End.Character, d.Code))
	}
	if !slices.Equal(got, want) {
		c.t.Fatalf("%s has the diagnostics %q, want %q", name, got, want)
	}
	return diagnostics
}

func (c *client) askHover(name string, line, character int) (id int) {
	return c.request("textDocument/hover", object{"textDocument": c.id(name), "position": position{line, character}})
}

func (c *client) hover(name string, line, character int) string {
	c.t.Helper()
	if h := resultOf[*hover](c, c.askHover(name, line, character)); h != nil {
		return h.Contents.Value
	}
	return ""
}

func lines(first, last int) span { return span{position{first, 0}, position{last + 1, 0}} }

func (c *client) actions(name string, within span, only ...string) []codeAction {
	c.t.Helper()
	params := object{"textDocument": c.id(name), "range": within, "context": object{"diagnostics": []object{}, "only": only}}
	return resultOf[[]codeAction](c, c.request("textDocument/codeAction", params))
}

// applyEdits sends the edits of an action as an editor would.
func (c *client) applyEdits(name string, edits []textEdit) {
	var changes []object
	for _, e := range slices.Backward(edits) {
		changes = append(changes, object{"range": e.Range, "text": e.NewText})
	}
	c.change(name, changes...)
}

func expectWithin(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q lacks %q", got, part)
		}
	}
}
