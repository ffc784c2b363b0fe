package lsp

import (
	"context"
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/intlint/intlint/internal/review/modules"
)

// A document is one version of an open Go file. It never changes.
type document struct {
	uri     uri
	name    string // as the results of an analysis spell it
	version int
	text    *text // nil once an edit to it was lost
}

// A workspace is all that the client has told the server.
type workspace struct {
	documents  []*document // the one that changed last comes first
	folders    []string
	inlayHints bool
}

// A snapshot is a workspace between two changes.
type snapshot struct {
	workspace
	ctx    context.Context // ends at the next change
	cancel context.CancelFunc

	// analysed gives the documents whose text counts, by file name.
	analysed func() map[string]*document

	firstPublished chan struct{} // is closed when the document that changed last has its diagnostics
}

func newSnapshot(ctx context.Context, w workspace) *snapshot {
	snap := &snapshot{workspace: w, analysed: sync.OnceValue(w.byName), firstPublished: make(chan struct{})}
	snap.ctx, snap.cancel = context.WithCancel(ctx)
	return snap
}

func (s *server) current() *snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.snapshot
}

// update replaces the snapshot, which cancels all work on the former one.
func (s *server) update(change func(*workspace)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	w := s.snapshot.workspace
	w.documents, w.folders = slices.Clone(w.documents), slices.Clone(w.folders)
	change(&w)
	s.snapshot.cancel()
	s.snapshot = newSnapshot(s.ctx, w)
}

// recheck is for a change on disk. The driver finds out what it was.
func (s *server) recheck() { s.update(func(*workspace) {}) }

func (snap *snapshot) analyses(doc *document) bool { return snap.analysed()[doc.name] == doc }

// tree gives the files as the editor has them.
func (snap *snapshot) tree() modules.Tree {
	tree := make(modules.Tree)
	for name, doc := range snap.analysed() {
		tree[name] = doc.text.bytes
	}
	return tree
}

// byName lets the later change win where a file is open under two names.
func (w workspace) byName() map[string]*document {
	byName := make(map[string]*document)
	for _, doc := range slices.Backward(w.documents) {
		if doc.text != nil && !w.isDependency(filepath.Dir(doc.name)) {
			byName[doc.name] = doc
		}
	}
	return byName
}

// disk is the files without the editor's changes.
var disk modules.Tree

var versionedFolder = regexp.MustCompile(`@v\d+\.\d+\.\d+`)

// isDependency reports whether dir holds other people's code, which an editor opens to show a definition.
func (w workspace) isDependency(dir string) bool {
	module := disk.ModuleOf(dir)
	switch {
	case module == "":
		return false
	case versionedFolder.MatchString(module) || isBelow(filepath.Join(module, "vendor"), dir):
		return true
	}
	path := disk.ModulePath(module)
	return (path == "std" || path == "cmd") && !slices.ContainsFunc(w.folders, func(folder string) bool { return isBelow(folder, dir) })
}

func isBelow(root, name string) bool {
	return strings.HasPrefix(name+string(filepath.Separator), strings.TrimSuffix(root, string(filepath.Separator))+string(filepath.Separator))
}

func (w workspace) document(u uri) *document {
	if i := slices.IndexFunc(w.documents, func(doc *document) bool { return doc.uri == u }); i >= 0 {
		return w.documents[i]
	}
	return nil
}

func (w *workspace) close(u uri) {
	w.documents = slices.DeleteFunc(w.documents, func(doc *document) bool { return doc.uri == u })
}

func (w *workspace) put(doc *document) {
	w.close(doc.uri)
	w.documents = slices.Insert(w.documents, 0, doc)
}

func (w *workspace) addFolders(folders []workspaceFolder) {
	for _, folder := range folders {
		if name, ok := folder.URI.fileName(); ok {
			w.folders = append(w.folders, realDir(name))
		}
	}
}

func (w *workspace) removeFolders(folders []workspaceFolder) {
	for _, folder := range folders {
		if name, ok := folder.URI.fileName(); ok {
			w.folders = slices.DeleteFunc(w.folders, func(dir string) bool { return dir == realDir(name) })
		}
	}
}

// configure takes the settings as they are, or under the key intlint, as clients differ in that.
func (w *workspace) configure(settings json.RawMessage) {
	type known struct{ InlayHints *bool }
	var given struct {
		known
		Intlint known
	}
	_ = json.Unmarshal(settings, &given) // some clients send null, an empty list, or the settings of other servers
	for _, on := range []*bool{given.InlayHints, given.Intlint.InlayHints} {
		if on != nil {
			w.inlayHints = *on
		}
	}
}
