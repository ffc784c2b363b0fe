//go:build bench

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

// An editor is a client of intlint lsp that has a module's edited file open.
type editor struct {
	module    *module
	server    *exec.Cmd
	conn      *jsonrpc2.Conn
	document  editorDocument
	published chan publication
}

type editorDocument struct {
	URI     string `json:"uri"`
	Version int    `json:"version"`
	Text    string `json:"text,omitempty"`
}

type publication struct {
	Version     int
	Diagnostics []json.RawMessage
}

type pipes struct {
	io.Reader
	io.WriteCloser
}

// hazardousCode has a finding, without which the silence of a failed analysis would pass for a result.
const hazardousCode = "\nfunc Rest(data [2]byte) uint16 { return binary.BigEndian.Uint16(data[:]) - 2 }\n"

func (b *bench) startEditor(m *module) (*editor, error) {
	name := url.URL{Scheme: "file", Path: filepath.Join(m.packageDir(), "f0.go")}
	e := &editor{module: m, server: exec.Command(b.intlint, "lsp"), document: editorDocument{URI: name.String()}, published: make(chan publication, 1)}
	e.server.Env, e.server.Stderr = append(e.server.Environ(), "INTLINT_CACHE="+b.cacheDir()), os.Stderr
	in, inErr := e.server.StdinPipe()
	out, outErr := e.server.StdoutPipe()
	if err := errors.Join(inErr, outErr, e.server.Start()); err != nil {
		return nil, err
	}
	ctx := context.Background()
	e.conn = jsonrpc2.NewConn(ctx, jsonrpc2.NewBufferedStream(pipes{out, in}, jsonrpc2.VSCodeObjectCodec{}), e)
	if err := e.conn.Call(ctx, "initialize", struct{}{}, nil); err != nil {
		return nil, err
	}
	_, err := e.send("textDocument/didOpen")
	return e, err
}

// Handle implements jsonrpc2.Handler.
func (e *editor) Handle(_ context.Context, _ *jsonrpc2.Conn, req *jsonrpc2.Request) {
	var p publication
	if req.Method == "textDocument/publishDiagnostics" && json.Unmarshal(*req.Params, &p) == nil {
		e.published <- p
	}
}

// edit changes a function's body, and returns how long the diagnostics took.
func (e *editor) edit() (time.Duration, error) {
	e.module.edited.Label++
	return e.send("textDocument/didChange")
}

func (e *editor) send(method string) (time.Duration, error) {
	text, err := e.module.editedText()
	if err != nil {
		return 0, err
	}
	type change struct {
		Text string `json:"text"`
	}
	e.document.Version++
	params := struct {
		TextDocument   editorDocument `json:"textDocument"`
		ContentChanges []change       `json:"contentChanges,omitempty"`
	}{TextDocument: e.document}
	if text += hazardousCode; method == "textDocument/didOpen" {
		params.TextDocument.Text = text
	} else {
		params.ContentChanges = []change{{text}}
	}
	start := time.Now()
	if err := e.conn.Notify(context.Background(), method, params); err != nil {
		return 0, err
	}
	select {
	case p := <-e.published:
		if p.Version != e.document.Version || len(p.Diagnostics) == 0 {
			return 0, fmt.Errorf("version %d of the file got %d diagnostics for version %d", e.document.Version, len(p.Diagnostics), p.Version)
		}
		return time.Since(start), nil
	case <-e.conn.DisconnectNotify():
		return 0, errors.New("the language server has gone")
	}
}

// A residence is the server's resident bytes, right after an edit and after a pause.
type residence struct{ atOnce, atRest float64 }

func (e *editor) weigh() (residence, error) {
	atOnce, firstErr := e.resident()
	time.Sleep(4 * time.Second)
	atRest, err := e.resident()
	return residence{atOnce, atRest}, errors.Join(firstErr, err)
}

func (e *editor) resident() (float64, error) {
	output, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(e.server.Process.Pid)).Output()
	if err != nil {
		return 0, fmt.Errorf("ps: %w", err)
	}
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
	return 1024 * kibibytes, err
}

func (e *editor) close() error {
	return errors.Join(e.conn.Call(context.Background(), "shutdown", nil, nil), e.conn.Close(), e.server.Wait())
}
