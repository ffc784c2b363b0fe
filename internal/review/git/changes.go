package git

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// Changes is how the working tree differs from a commit. File names are absolute.
type Changes struct {
	Before map[string][]byte // the commit's content of the files that were changed or removed
	Added  []string          // the files that it lacks, except those that git ignores
}

// ChangesSince compares the whole working tree that holds dir with a commit,
// for the files that matter, given by their path in the repository.
func ChangesSince(ctx context.Context, dir, commit string, matters func(path string) bool) (*Changes, error) {
	top, err := line(ctx, dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, err
	}
	absolute, err := namer(dir, top)
	if err != nil {
		return nil, err
	}
	// Unlike diff, diff-index never refreshes the index. It may list a file that was only touched, which does no harm.
	changed, err := run(ctx, top, "", "diff-index", "-z", "--no-renames", "--ignore-submodules", commit, "--")
	if err != nil {
		return nil, err
	}
	untracked, err := run(ctx, top, "", "ls-files", "-z", "--others", "--exclude-standard")
	if err != nil {
		return nil, err
	}

	changes := &Changes{Before: make(map[string][]byte)}
	var names, blobs []string
	for record := range slices.Chunk(records(changed), 2) {
		// Each record is ":OLDMODE NEWMODE OLDBLOB NEWBLOB STATUS" and a path.
		header := strings.Fields(record[0])
		if len(record) < 2 || len(header) < 3 {
			return nil, fmt.Errorf("git diff-index printed %q", record)
		}
		switch mode, path := header[0], record[1]; {
		case !matters(path):
		case mode == ":000000":
			changes.Added = append(changes.Added, absolute(path))
		case strings.HasPrefix(mode, ":100"): // a regular file
			names, blobs = append(names, absolute(path)), append(blobs, header[2])
		}
	}
	contents, err := readBlobs(ctx, top, blobs)
	if err != nil {
		return nil, err
	}
	for i, name := range names {
		changes.Before[name] = contents[i]
	}
	for _, path := range records(untracked) {
		if _, existed := changes.Before[absolute(path)]; matters(path) && !existed {
			changes.Added = append(changes.Added, absolute(path))
		}
	}
	return changes, nil
}

// namer spells a repository's paths as the go command does when it runs in
// dir: through the symbolic links that lead there, which git resolves.
func namer(dir, top string) (func(path string) string, error) {
	resolved, err := filepath.EvalSymlinks(dir)
	return func(path string) string {
		name := filepath.Join(top, path)
		if rel, err := filepath.Rel(resolved, name); err == nil {
			return filepath.Join(dir, rel)
		}
		return name
	}, err
}

func records(output []byte) []string {
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == 0 })
}

func readBlobs(ctx context.Context, dir string, blobs []string) ([][]byte, error) {
	if len(blobs) == 0 {
		return nil, nil
	}
	output, err := run(ctx, dir, strings.Join(blobs, "\n")+"\n", "cat-file", "--batch")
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
