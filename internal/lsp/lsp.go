// Package lsp is the language server. It runs beside gopls, and so says nothing of code that does not compile.
//
// Messages are read one at a time. Each that changes something replaces the snapshot, which holds the
// open documents, and thereby cancels all work on the former one. One goroutine checks each
// snapshot and publishes the diagnostics. A request has a goroutine of its own, and is answered
// from the text that it was about or not at all.
//
// No handler analyses anything, and none keeps a result: all ask package setup, as the
// command line does, and a driver.Session makes it cheap to ask twice.
package lsp

import (
	"context"
	"errors"
	"io"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/intlint/intlint/internal/rule/config"
)

// Options are what the command line says. They win over the configuration.
type Options struct {
	Flags      config.Layer
	ConfigFile string    // absolute; empty for the nearest one
	Tags       *[]string // nil for those of the configuration
	NoBaseline bool
	CacheDir   string // empty for no cache
	InlayHints bool   // until the client says otherwise
	Version    string
}

// ErrNoShutdown says that the client left without asking for a shutdown. The protocol wants the exit status 1 then.
var ErrNoShutdown = errors.New("the client did not ask for a shutdown")

// Serve answers one client until it says exit, its input ends or ctx does.
func Serve(ctx context.Context, in io.Reader, out io.Writer, opts Options) error {
	s := newServer(ctx, opts)
	conn := jsonrpc2.NewConn(ctx, newStream(in, out, s.messageDropped), s)
	<-conn.DisconnectNotify()
	wasShutDown := s.phase.Swap(exited) == shutDown
	s.stop()
	switch {
	case wasShutDown:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return ErrNoShutdown
}
