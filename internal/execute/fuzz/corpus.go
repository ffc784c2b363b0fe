package fuzz

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/cache"
	"golang.org/x/tools/txtar"

	"github.com/intlint/intlint/internal/execute/harness"
)

// A corpus is one entry of intlint's cache, so that it is trimmed and cleaned with the rest.
// It is an archive of the fuzzer's files, with the inputs of findings as its comment.

// slotsFile comes first in the archive, and has the slotLabels of its inputs.
const slotsFile = "slots"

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
	if len(archive.Files) == 0 || archive.Files[0].Name != slotsFile {
		return
	}
	slots := strings.Fields(string(archive.Files[0].Data))
	archive.Files = archive.Files[1:]
	failing := harness.ParseNotes(string(archive.Comment))
	if c.function == generatedFunction {
		c.seeds = failing
		c.redirect(slots, archive.Files)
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

// slotLabels names the entry point that each first choice of an input stands for.
func (c *campaign) slotLabels() []string {
	var labels []string
	entries := c.target.generated()
	for _, i := range c.target.slots() {
		labels = append(labels, entries[i].Name)
	}
	return labels
}

// choicesLine is the first value in a file of the fuzzer's.
var choicesLine = regexp.MustCompile(`(?m)^\[\]byte\((".*")\)$`)

// redirect makes saved inputs start with the entry points that they did, after others have come, gone or changed their weight.
func (c *campaign) redirect(before []string, files []txtar.File) {
	now := c.slotLabels()
	if len(before) == 0 || slices.Equal(before, now) {
		return
	}
	redirected := func(choices []byte) []byte {
		if slot := slices.Index(now, before[harness.SlotOf(choices, len(before))]); slot >= 0 {
			return harness.WithSlot(choices, slot)
		}
		return choices
	}
	for i, seed := range c.seeds {
		c.seeds[i].Input.Choices = redirected(seed.Input.Choices)
	}
	for i, file := range files {
		at := choicesLine.FindSubmatchIndex(file.Data)
		if at == nil {
			continue
		}
		if choices, err := strconv.Unquote(string(file.Data[at[2]:at[3]])); err == nil {
			data := slices.Concat(file.Data[:at[2]], fmt.Appendf(nil, "%q", redirected([]byte(choices))), file.Data[at[3]:])
			files[i] = txtar.File{Name: corpusName(data), Data: data}
		}
	}
}

// save prefers the short inputs when there are too many.
func (c *campaign) save(store *cache.Cache) error {
	failing := map[int]harness.Note{}
	for _, note := range slices.Concat(c.notes(harness.Failed), c.notes(harness.Shrunk)) {
		failing[note.ID] = harness.Note{Kind: harness.Kept, Input: note.Input}
	}
	archive := &txtar.Archive{Files: []txtar.File{{Name: slotsFile, Data: []byte(strings.Join(c.slotLabels(), "\n"))}}}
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
