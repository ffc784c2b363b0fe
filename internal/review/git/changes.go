package git

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// Changes is how the working tree differs from a commit, or from the index. File names are absolute.
type Changes struct {
	Before map[string][]byte // the other side's content of the files that were changed or removed
	Added  []string          // the files that it lacks, except those that git ignores
	Clones []string          // the untracked repositories, whose files are not among Added
	Links  map[string]string // the other side's target of the symbolic links that were changed or removed
	Unread []string          // the submodules whose clone lacks the other side's commit
}

// ChangesSince compares the whole working tree with a commit, or with nothing if that is
// empty, for the files that matter, given by their path in the repository.
func (r *Repository) ChangesSince(ctx context.Context, commit string, matters func(path string) bool) (_ *Changes, err error) {
	if commit == "" {
		if commit, err = r.line(ctx, "hash-object", "-t", "tree", "--stdin"); err != nil {
			return nil, err
		}
	}
	// Unlike diff, diff-index never refreshes the index. It may list a file that was only touched.
	return r.compare(ctx, matters, "diff-index", "--end-of-options", commit)
}

// Unstaged compares the working tree with the index.
func (r *Repository) Unstaged(ctx context.Context, matters func(path string) bool) (*Changes, error) {
	return r.compare(ctx, matters, "diff-files")
}

// Untracked gives the files that the index lacks.
func (r *Repository) Untracked(ctx context.Context, matters func(path string) bool) (*Changes, error) {
	changes := new(Changes)
	return changes, r.addUntracked(ctx, changes, matters)
}

// The modes of git's trees.
const (
	absentMode    = "000000"
	regularPrefix = "100"
	linkMode      = "120000"
	submoduleMode = "160000"
)

func (r *Repository) compare(ctx context.Context, matters func(path string) bool, command string, args ...string) (*Changes, error) {
	changed, err := r.run(ctx, "", slices.Concat([]string{command, "-z", "--no-renames", "--ignore-submodules=none"}, args, []string{"--"})...)
	if err != nil {
		return nil, err
	}
	changes := &Changes{Before: make(map[string][]byte), Links: make(map[string]string)}
	var names, modes, blobs []string
	for record := range slices.Chunk(records(changed), 2) {
		// Each record is ":OLDMODE NEWMODE OLDBLOB NEWBLOB STATUS" and a path.
		header := strings.Fields(strings.TrimPrefix(record[0], ":"))
		if len(record) < 2 || len(header) < 5 {
			return nil, fmt.Errorf("git %s printed %q", command, record)
		}
		switch oldMode, newMode, old, path := header[0], header[1], header[2], record[1]; {
		case header[4] == "U": // a conflict, for which the index has no one content
		case oldMode == submoduleMode:
			r.addSubmodule(ctx, changes, path, old, matters)
		case newMode == submoduleMode && oldMode == absentMode:
			r.addSubmodule(ctx, changes, path, "", matters)
		case !matters(path):
		case oldMode == absentMode:
			changes.Added = append(changes.Added, r.name(path))
		case strings.HasPrefix(oldMode, regularPrefix) || oldMode == linkMode:
			names, modes, blobs = append(names, r.name(path)), append(modes, oldMode), append(blobs, old)
		}
	}
	contents, err := r.readBlobs(ctx, blobs)
	if err != nil {
		return nil, err
	}
	for i, name := range names {
		switch target := string(contents[i]); {
		case modes[i] != linkMode:
			changes.Before[name] = contents[i]
		case filepath.IsAbs(target):
			changes.Links[name] = target
		default:
			changes.Links[name] = filepath.Join(filepath.Dir(name), target)
		}
	}
	// A folder that became a submodule has its old files.
	changes.Added = slices.DeleteFunc(changes.Added, func(name string) bool { return changes.Before[name] != nil })
	return changes, r.addUntracked(ctx, changes, matters)
}

// addSubmodule adds how a submodule differs from one of its commits. One that is not
// checked out, or whose clone lacks the commit, counts as unchanged.
func (r *Repository) addSubmodule(ctx context.Context, changes *Changes, path, commit string, matters func(path string) bool) {
	submodule := r.submodule(path)
	if submodule == nil {
		return
	}
	inner, err := submodule.ChangesSince(ctx, commit, matters)
	if err != nil {
		changes.Unread = append(changes.Unread, r.name(path))
		return
	}
	maps.Copy(changes.Before, inner.Before)
	maps.Copy(changes.Links, inner.Links)
	changes.Added = append(changes.Added, inner.Added...)
	changes.Clones = append(changes.Clones, inner.Clones...)
	changes.Unread = append(changes.Unread, inner.Unread...)
}

// Ignored lists the untracked files that git ignores. A folder stands for all that is in it.
func (r *Repository) Ignored(ctx context.Context) ([]string, error) {
	output, err := r.run(ctx, "", "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	var names []string
	for _, path := range records(output) {
		names = append(names, r.name(path))
	}
	return names, err
}

func (r *Repository) addUntracked(ctx context.Context, changes *Changes, matters func(path string) bool) error {
	if r.untracked == nil {
		output, err := r.run(ctx, "", "ls-files", "-z", "--others", "--exclude-standard")
		if err != nil {
			return err
		}
		r.untracked = append([]string{}, records(output)...)
	}
	for _, path := range r.untracked {
		if strings.HasSuffix(path, "/") {
			changes.Clones = append(changes.Clones, r.name(path))
		} else if matters(path) && changes.Before[r.name(path)] == nil {
			changes.Added = append(changes.Added, r.name(path))
		}
	}
	return nil
}

func records(output []byte) []string {
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == 0 })
}

func (r *Repository) readBlobs(ctx context.Context, blobs []string) ([][]byte, error) {
	if len(blobs) == 0 {
		return nil, nil
	}
	output, err := r.run(ctx, strings.Join(blobs, "\n")+"\n", "cat-file", "--batch")
	if err != nil {
		return nil, err
	}
	stream := bufio.NewReader(bytes.NewReader(output))
	contents := make([][]byte, len(blobs))
	for i, blob := range blobs {
		var size int
		if _, err := fmt.Fscanf(stream, blob+" blob %d\n", &size); err != nil || size < 0 || size > len(output) {
			return nil, fmt.Errorf(`git lacks the object %s: run "git fetch --refetch"`, blob)
		}
		contents[i] = make([]byte, size)
		if _, err := io.ReadFull(stream, contents[i]); err != nil {
			return nil, fmt.Errorf("reading the git object %s: %w", blob, err)
		}
		if _, err := stream.Discard(len("\n")); err != nil {
			return nil, fmt.Errorf("reading the git object %s: %w", blob, err)
		}
	}
	return contents, nil
}
