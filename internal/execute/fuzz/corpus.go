package fuzz

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/cache"
	"golang.org/x/tools/txtar"

	"github.com/intlint/intlint/internal/execute/harness"
)

// A corpus is one entry of intlint's cache, so that it is trimmed and cleaned with the rest.
// It is an archive of the fuzzer's files, with the inputs of findings as its comment.

// maxCorpus is in bytes.
const maxCorpus = 4 << 20

func (c *campaign) corpusKey() cache.ActionID {
	return sha256.Sum256([]byte("corpus\n" + c.target.Package.Path + "\n" + c.function))
}

func (c *campaign) corpusFolder() string { return filepath.Join(c.corpus(), c.function) }

// corpusName is what Go's fuzzer calls the file of an input.
func corpusName(text []byte) string { return fmt.Sprintf("%x", sha256.Sum256(text))[:16] }

// restore takes whatever goes wrong with the cache for a miss.
func (c *campaign) restore(store *cache.Cache) {
	data, _, err := store.GetBytes(c.corpusKey())
	if err != nil || os.MkdirAll(c.corpusFolder(), 0o700) != nil {
		return
	}
	archive := txtar.Parse(data)
	failing := harness.ParseNotes(string(archive.Comment))
	if c.function == generatedFunction {
		c.seeds = failing
	} else {
		// An input that fails a check need not cover anything new, so the fuzzer may not have kept it.
		for _, note := range failing {
			archive.Files = append(archive.Files, txtar.File{Name: corpusName(note.Input.Text), Data: note.Input.Text})
		}
	}
	for _, file := range archive.Files {
		_ = os.WriteFile(filepath.Join(c.corpusFolder(), filepath.Base(file.Name)), file.Data, 0o600)
	}
}

// save prefers the short inputs when there are too many.
func (c *campaign) save(store *cache.Cache) error {
	failing := map[int]harness.Note{}
	for _, note := range slices.Concat(c.notes(harness.Failed), c.notes(harness.Shrunk)) {
		failing[note.ID] = harness.Note{Kind: harness.Kept, Input: note.Input}
	}
	archive := new(txtar.Archive)
	for _, id := range slices.Sorted(maps.Keys(failing)) {
		archive.Comment = append(archive.Comment, failing[id].String()...)
	}
	var files []txtar.File
	entries, _ := os.ReadDir(c.corpusFolder()) // There is none if the fuzzer found nothing new.
	for _, e := range entries {
		if data, err := os.ReadFile(filepath.Join(c.corpusFolder(), e.Name())); err == nil {
			files = append(files, txtar.File{Name: e.Name(), Data: data})
		}
	}
	slices.SortStableFunc(files, func(a, b txtar.File) int { return len(a.Data) - len(b.Data) })
	size := 0
	for _, file := range files {
		if size += len(file.Data); size <= maxCorpus {
			archive.Files = append(archive.Files, file)
		}
	}
	return store.PutBytes(c.corpusKey(), txtar.Format(archive))
}
