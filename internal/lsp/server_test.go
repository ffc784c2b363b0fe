package lsp

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func TestLifecycle(t *testing.T) {
	t.Parallel()
	c := newClient(t, Options{Version: "v9"}, oneFile)
	c.expectError(c.askHover("a.go", 0, 0), codeNotInitialized)
	c.open("a.go")
	c.expectError(c.request("initialize", object{"capabilities": 7}), jsonrpc2.CodeInvalidParams)
	if result := c.initialize(object{}); result.ServerInfo.Version != "v9" || result.Capabilities.PositionEncoding != inUTF16 {
		t.Errorf("initialize gave %+v", result)
	}
	if got := c.hover("a.go", 2, 38); got != "" {
		t.Errorf("a document that was opened before initialize has the hover %q", got)
	}
	c.expectError(c.request("initialize", object{}), jsonrpc2.CodeInvalidRequest)
	c.notify("$/unknown", nil)
	c.notify("$/cancelRequest", object{"id": "unknown"})
	c.expectError(c.request("textDocument/rename", object{}), jsonrpc2.CodeMethodNotFound)
	c.expectError(c.request("textDocument/hover", object{"position": "here"}), jsonrpc2.CodeInvalidParams)

	c.open("a.go")
	pending := c.askHover("a.go", 2, 38)
	if m := c.response(c.request("shutdown", nil)); string(m.Result) != "null" {
		t.Errorf("shutdown gave %s", m)
	}
	if resultOf[*hover](c, pending) == nil {
		t.Error("a request from before the shutdown was not answered")
	}
	c.expectError(c.askHover("a.go", 2, 38), jsonrpc2.CodeInvalidRequest)
	c.notify("exit", nil)
	must(t, <-c.ended)
}

func TestEndWithoutShutdown(t *testing.T) {
	for name, end := range map[string]func(*client){
		"exit":           func(c *client) { c.notify("exit", nil) },
		"end of input":   func(c *client) { c.in.Close() },
		"half a message": func(c *client) { c.sendRaw("Content-Length: 90\r\n\r\n{"); c.in.Close() },
	} {
		t.Run(name, func(t *testing.T) {
			c := startClient(t, oneFile)
			c.open("a.go")
			end(c)
			if err := <-c.ended; !errors.Is(err, ErrNoShutdown) {
				t.Errorf("got %v, want %v", err, ErrNoShutdown)
			}
		})
	}
}

func TestBadMessagesGetAnError(t *testing.T) {
	c := startClient(t, oneFile)
	for _, bad := range []struct {
		text, id string
		code     int64
	}{
		{framed(`{"id": 1, "method"`), "null", jsonrpc2.CodeParseError},
		{framed(``), "null", jsonrpc2.CodeParseError},
		{framed(`null`), "null", jsonrpc2.CodeInvalidRequest},
		{framed(`[{"id": 1, "method": "shutdown"}]`), "null", jsonrpc2.CodeInvalidRequest},
		{framed(`{"id": {}, "method": "shutdown"}`), "null", jsonrpc2.CodeInvalidRequest},
		{framed(`{"id": "x"}`), `"x"`, jsonrpc2.CodeInvalidRequest},
		{"Content-Type: text\r\n\r\n{}", "null", jsonrpc2.CodeParseError},
		{"Content-Length: -2\r\n\r\n{}", "null", jsonrpc2.CodeParseError},
		{strings.Repeat("junk ", 9000) + "\n", "null", jsonrpc2.CodeParseError},
		{framed(strings.Repeat(" ", maxMessage+1)), "null", jsonrpc2.CodeInvalidRequest},
	} {
		c.sendRaw(bad.text)
		if m := c.await("error", func(m message) bool { return string(m.ID) == bad.id }); m.Error == nil || m.Error.Code != bad.code {
			t.Errorf("%.40q got %s, want the error %d", bad.text, m, bad.code)
		}
		c.expectError(c.request("still/there", nil), jsonrpc2.CodeMethodNotFound)
		c.expectNo("")
	}
	body := `{"id": 500, "method": "still/there"}`
	c.sendRaw(fmt.Sprintf("content-length:%d\nContent-Type: application/vscode-jsonrpc; charset=utf-8\n\n%s", len(body), body))
	c.expectError(500, jsonrpc2.CodeMethodNotFound)
	c.expectNo("")
}

func TestLostEditSilencesItsDocumentUntilItIsSaved(t *testing.T) {
	for name, change := range map[string]object{
		"too large": {"text": strings.Repeat(" ", maxMessage)},
		"malformed": {"text": 7},
		"backwards": {"text": "", "range": span{position{2, 0}, position{1, 0}}},
	} {
		t.Run(name, func(t *testing.T) {
			c := startClient(t, oneFile)
			c.open("a.go")
			c.expect("a.go", subtraction)
			c.change("a.go", change)
			c.expect("a.go")
			c.change("a.go", object{"text": "\n", "range": span{}})
			if got := c.hover("a.go", 3, 38); got != "" {
				t.Errorf("got the hover %q for text that is not known", got)
			}
			c.about("textDocument/didSave", "a.go")
			c.expect("a.go", subtraction)
		})
	}
}
