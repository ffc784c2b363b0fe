package lsp

import (
	"os"
	"path/filepath"
)

// settingsFiles decide how the code in and below their folder is loaded and linted.
var settingsFiles = []string{"go.mod", "go.sum", "go.work", ".intlint.yaml", ".intlint.yml"}

// registerWatchers asks a client that can to report changes on disk.
func (s *server) registerWatchers() {
	if !s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		return
	}
	r := registration{ID: "intlint-files", Method: "workspace/didChangeWatchedFiles"}
	for _, pattern := range append([]string{"*.go"}, settingsFiles...) {
		r.RegisterOptions.Watchers = append(r.RegisterOptions.Watchers, fileWatcher{"**/" + pattern})
	}
	// If it refuses, a change shows at the next edit or save, as with any other client.
	_ = s.conn.Call(s.ctx, "client/registerCapability", registrationParams{[]registration{r}}, nil)
}

// stamps watch the few files that hold settings. Many clients watch nothing, and none what lies above its workspace.
type stamps map[string]stamp

// A stamp changes with its file. It is zero for one that is missing.
type stamp struct{ size, modified int64 }

func stampOf(name string) stamp {
	info, err := os.Stat(name)
	if err != nil {
		return stamp{}
	}
	return stamp{info.Size(), info.ModTime().UnixNano()}
}

func (s stamps) add(name string) {
	if _, known := s[name]; !known && name != "" {
		s[name] = stampOf(name)
	}
}

// addAround adds the settings that apply to a file, or would if they existed.
func (s stamps) addAround(name string) {
	for dir := filepath.Dir(name); dir != name; name, dir = dir, filepath.Dir(dir) {
		for _, base := range settingsFiles {
			s.add(filepath.Join(dir, base))
		}
	}
}

func (s stamps) haveChanged() bool {
	for name, then := range s {
		if stampOf(name) != then {
			return true
		}
	}
	return false
}
