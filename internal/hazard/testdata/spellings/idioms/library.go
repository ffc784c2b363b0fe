package idioms

import (
	"cmp"
	"io/fs"
	"iter"
	"os"
	"time"
)

func Epoch(t time.Time) uint64 {
	seconds := t.Unix()
	return uint64(seconds)
}

func Nanos(t time.Time) uint64 { return uint64(t.UnixNano()) }

func Descriptor(f *os.File) int {
	fd := f.Fd()
	return int(fd)
}

func Usage(files iter.Seq[fs.FileInfo]) (total uint64) {
	for f := range files {
		total += uint64(f.Size())
	}
	return
}

type Queue[T cmp.Ordered] struct{ items []T }

func (q *Queue[T]) Len() int { return len(q.items) }

func (q *Queue[T]) Less(i, j int) bool { return q.items[i] < q.items[j] }

func (q *Queue[T]) Swap(i, j int) { q.items[i], q.items[j] = q.items[j], q.items[i] }

func (q *Queue[T]) Push(v any) { q.items = append(q.items, v.(T)) }

func (q *Queue[T]) Pop() any {
	last := len(q.items) - 1
	v := q.items[last]
	q.items = q.items[:last]
	return v
}

func Third(row []string) string { return row[2] }

func Headcount(names map[string]bool) Word {
	n := len(names)
	return Word(n)
}
