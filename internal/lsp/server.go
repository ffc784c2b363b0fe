package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/jsonrpc2"
)

// The phases of a connection.
const (
	uninitialized int32 = iota
	running
	shutDown
	exited
)

// A server is the state of one connection.
type server struct {
	ctx      context.Context // of all that happens in the background
	cancel   context.CancelFunc
	phase    atomic.Int32
	analyser *analyser
	sweeper  sweeper

	// These are set by initialize.
	conn     *jsonrpc2.Conn
	client   clientCapabilities
	encoding encoding

	mu         sync.Mutex
	snapshot   *snapshot
	pending    map[jsonrpc2.ID]context.CancelFunc
	requests   sync.WaitGroup
	background sync.WaitGroup
}

func newServer(ctx context.Context, opts Options) *server {
	s := &server{analyser: newAnalyser(opts), sweeper: newSweeper(), pending: make(map[jsonrpc2.ID]context.CancelFunc)}
	s.ctx, s.cancel = context.WithCancel(ctx)
	s.snapshot = newSnapshot(s.ctx, workspace{inlayHints: opts.InlayHints})
	s.background.Go(func() { s.sweeper.run(s.ctx) })
	return s
}

// stop ends all work and waits for that, so that no go command or temporary file outlives the server.
func (s *server) stop() {
	s.mu.Lock()
	s.cancel()
	s.mu.Unlock()
	s.requests.Wait()
	s.background.Wait()
}

// start runs work in one of the server's groups, unless the server has stopped.
func (s *server) start(group *sync.WaitGroup, work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() == nil {
		group.Go(work)
	}
}

// Handle implements jsonrpc2.Handler. The next message is read when it returns.
func (s *server) Handle(_ context.Context, conn *jsonrpc2.Conn, req *jsonrpc2.Request) {
	refuse := func(code int64, message string) { reply(conn, req, 0, &jsonrpc2.Error{Code: code, Message: message}) }
	switch phase := s.phase.Load(); {
	case req.Method == "exit":
		_ = conn.Close() // it fails if the connection is closed already
	case req.Notif:
		if phase == running {
			s.handleNotification(req)
		}
	case phase == uninitialized && req.Method == "initialize":
		s.conn = conn
		params, err := paramsOf[initializeParams](req)
		if err != nil {
			reply(conn, req, 0, err)
		} else if s.phase.CompareAndSwap(uninitialized, running) {
			reply(conn, req, s.initialize(params), nil)
			s.start(&s.background, newPublisher(s).run)
		}
	case phase == uninitialized:
		refuse(codeNotInitialized, "the first request must be initialize")
	case phase != running:
		refuse(jsonrpc2.CodeInvalidRequest, "the server has been shut down")
	case req.Method == "initialize":
		refuse(jsonrpc2.CodeInvalidRequest, "the server is initialized already")
	case req.Method == "shutdown":
		s.requests.Wait()
		s.stop()
		s.phase.CompareAndSwap(running, shutDown)
		reply(conn, req, json.RawMessage("null"), nil)
	case req.Method == "textDocument/hover":
		answer(s, req, s.hover)
	case req.Method == "textDocument/codeAction":
		answer(s, req, s.codeActions)
	case req.Method == "textDocument/inlayHint":
		answer(s, req, s.inlayHints)
	default:
		refuse(jsonrpc2.CodeMethodNotFound, "intlint has no method "+req.Method)
	}
}

// handleNotification ignores those that it does not know, as the protocol allows.
func (s *server) handleNotification(req *jsonrpc2.Request) {
	var err error
	switch req.Method {
	case "initialized":
		s.start(&s.background, s.registerWatchers)
	case "$/cancelRequest":
		err = apply(req, s.cancelRequest)
	case "textDocument/didOpen":
		err = apply(req, s.didOpen)
	case "textDocument/didChange":
		if err = apply(req, s.didChange); err != nil && req.Params != nil {
			s.loseTrackOf(*req.Params)
		}
	case "textDocument/didSave":
		err = apply(req, s.didSave)
	case "textDocument/didClose":
		err = apply(req, s.didClose)
	case "workspace/didChangeWatchedFiles":
		s.recheck()
	case "workspace/didChangeConfiguration":
		err = apply(req, s.didChangeConfiguration)
	case "workspace/didChangeWorkspaceFolders":
		err = apply(req, s.didChangeFolders)
	}
	if invalid, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		s.notify("window/logMessage", messageParams{severityError, invalid.Message})
	}
}

func (s *server) initialize(params initializeParams) initializeResult {
	s.client, s.encoding = params.Capabilities, chooseEncoding(params.Capabilities.General.PositionEncodings)
	if params.WorkspaceFolders == nil {
		params.WorkspaceFolders = []workspaceFolder{{params.RootURI}}
	}
	s.update(func(w *workspace) {
		w.addFolders(params.WorkspaceFolders)
		w.configure(params.InitializationOptions)
	})

	var result initializeResult
	result.ServerInfo.Name, result.ServerInfo.Version = "intlint", s.analyser.Version
	c := &result.Capabilities
	c.PositionEncoding, c.HoverProvider, c.InlayHintProvider = s.encoding, true, true
	c.TextDocumentSync.OpenClose, c.TextDocumentSync.Change, c.TextDocumentSync.Save = true, syncIncremental, true
	c.CodeActionProvider.CodeActionKinds = []string{quickFix}
	c.Workspace.WorkspaceFolders.Supported, c.Workspace.WorkspaceFolders.ChangeNotifications = true, true
	return result
}

func (s *server) takesMarkdown() bool {
	return slices.Contains(s.client.TextDocument.Hover.ContentFormat, "markdown")
}

func paramsOf[P any](req *jsonrpc2.Request) (params P, err error) {
	if req.Params == nil {
		err = errors.New("there are none")
	} else {
		err = json.Unmarshal(*req.Params, &params)
	}
	if err != nil {
		err = &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprintf("the parameters of %s: %v", req.Method, err)}
	}
	return params, err
}

func apply[P any](req *jsonrpc2.Request, handle func(P)) error {
	params, err := paramsOf[P](req)
	if err == nil {
		handle(params)
	}
	return err
}

// A write fails only when the client has gone, which the end of the input then shows.

func reply[R any](conn *jsonrpc2.Conn, req *jsonrpc2.Request, result R, err error) {
	if err == nil {
		_ = conn.Reply(context.Background(), req.ID, result)
		return
	}
	failure, ok := errors.AsType[*jsonrpc2.Error](err)
	if !ok {
		failure = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
	}
	_ = conn.ReplyWithError(context.Background(), req.ID, failure)
}

func (s *server) notify(method string, params any) { _ = s.conn.Notify(s.ctx, method, params) }
