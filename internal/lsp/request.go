package lsp

import (
	"context"
	"fmt"

	"github.com/sourcegraph/jsonrpc2"
)

// An aboutDocument is the parameters of a request that concerns one document.
type aboutDocument interface{ subject() uri }

func (p documentParams) subject() uri { return p.TextDocument.URI }

// A handler answers a request from a snapshot, in which doc is open.
type handler[P aboutDocument, R any] func(ctx context.Context, snap *snapshot, doc *document, params P) R

var (
	errCancelled = &jsonrpc2.Error{Code: codeRequestCancelled, Message: "the request was cancelled"}
	errModified  = &jsonrpc2.Error{Code: codeContentModified, Message: "the document has changed"}
)

// answer handles a request in the background. One about a document that is not analysed gets null.
func answer[P aboutDocument, R any](s *server, req *jsonrpc2.Request, handle handler[P, R]) {
	var none R
	params, err := paramsOf[P](req)
	doc := s.current().document(params.subject())
	if err != nil || doc == nil {
		reply(s.conn, req, none, err)
		return
	}
	ctx, cancel := context.WithCancel(s.ctx)
	s.mu.Lock()
	s.pending[req.ID] = cancel
	s.mu.Unlock()
	s.start(&s.requests, func() {
		var result R
		err := s.whileUnchanged(ctx, doc, func(ctx context.Context, snap *snapshot) {
			if snap.analyses(doc) {
				result = handle(ctx, snap, doc, params)
			}
		})
		s.cancelRequest(cancelParams{req.ID})
		reply(s.conn, req, result, err)
		s.sweeper.workDone()
	})
}

// whileUnchanged runs work until it has finished with a snapshot that is still the current one.
// A change elsewhere starts it again, and one to doc ends it with an error.
func (s *server) whileUnchanged(ctx context.Context, doc *document, work func(context.Context, *snapshot)) error {
	for ctx.Err() == nil {
		snap := s.current()
		if snap.document(doc.uri) != doc {
			return errModified
		}
		both, cancel := context.WithCancel(snap.ctx)
		release := context.AfterFunc(ctx, cancel)
		var err error
		select {
		case <-snap.firstPublished: // the diagnostics of an edit go before the hints that it makes the client ask for
			err = guarded(func() { work(both, snap) })
		case <-both.Done():
		}
		finished := both.Err() == nil
		release()
		cancel()
		if finished {
			return err
		}
	}
	return errCancelled
}

type cancelParams struct{ ID jsonrpc2.ID }

func (s *server) cancelRequest(params cancelParams) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if cancel := s.pending[params.ID]; cancel != nil {
		cancel()
		delete(s.pending, params.ID)
	}
}

// guarded turns a panic into an error, so that it costs one answer and not the server.
func guarded(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %v", internalError, cause)
		}
	}()
	work()
	return nil
}
