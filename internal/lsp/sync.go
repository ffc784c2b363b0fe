package lsp

import (
	"bytes"
	"os"
	"path/filepath"
)

// This file follows the client's documents, folders and settings.

func (s *server) didOpen(params openParams) {
	opened := params.TextDocument
	if name, ok := opened.URI.fileName(); ok && filepath.Ext(name) == ".go" {
		doc := &document{opened.URI, realName(name), opened.Version, newText([]byte(opened.Text), s.encoding)}
		s.update(func(w *workspace) { w.put(doc) })
	}
}

func (s *server) didChange(params changeParams) {
	former := s.current().document(params.subject())
	if former == nil {
		return
	}
	doc := *former
	doc.version = params.TextDocument.Version
	for _, change := range params.ContentChanges {
		if change.Range == nil {
			doc.text = newText([]byte(change.Text), s.encoding)
		} else if doc.text != nil {
			doc.text = doc.text.replace(*change.Range, change.Text)
		}
	}
	s.update(func(w *workspace) { w.put(&doc) })
}

// didSave checks all again, since other files may have changed too and not every client says so.
func (s *server) didSave(params documentParams) {
	s.update(func(w *workspace) {
		if doc := w.document(params.subject()); doc != nil && doc.text == nil {
			if saved, err := os.ReadFile(doc.name); err == nil {
				w.put(&document{doc.uri, doc.name, doc.version, newText(saved, s.encoding)})
			}
		}
	})
}

func (s *server) didClose(params documentParams) {
	s.update(func(w *workspace) { w.close(params.subject()) })
}

// messageDropped is told of a message that could not be read, which may have been an edit.
func (s *server) messageDropped(excerpt []byte) {
	if bytes.Contains(excerpt, []byte("didChange")) {
		s.loseTrackOf(excerpt)
	}
}

// loseTrackOf gives up the text of the documents that a message names, until they are saved or sent whole.
func (s *server) loseTrackOf(message []byte) {
	message = bytes.ReplaceAll(message, []byte(`\/`), []byte("/"))
	s.update(func(w *workspace) {
		for i, doc := range w.documents {
			if bytes.Contains(message, []byte(doc.uri)) {
				w.documents[i] = &document{uri: doc.uri, name: doc.name, version: doc.version}
			}
		}
	})
}

func (s *server) didChangeConfiguration(params configurationParams) {
	s.update(func(w *workspace) { w.configure(params.Settings) })
}

func (s *server) didChangeFolders(params foldersParams) {
	s.update(func(w *workspace) {
		w.removeFolders(params.Event.Removed)
		w.addFolders(params.Event.Added)
	})
}
