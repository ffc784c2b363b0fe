package cli

import (
	"bytes"
	"os"
	"sync"
	"time"
)

// A statusLine keeps a line of progress below the output of a child process, which is written through it.
type statusLine struct {
	mutex    sync.Mutex
	file     *os.File
	progress *progress
	midLine  bool // the output has not ended its line, so erasing it would lose text

	done   chan struct{}
	ticker sync.WaitGroup
}

// newStatusLine calls describe a few times a second, on another goroutine, if file is a terminal.
func newStatusLine(file *os.File, describe func() string) *statusLine {
	s := &statusLine{file: file, progress: newProgress(file), done: make(chan struct{})}
	if s.progress.terminal == nil {
		return s
	}
	s.ticker.Go(func() {
		for {
			select {
			case <-s.done:
				return
			case <-time.After(2 * progressInterval):
				s.show(describe())
			}
		}
	})
	return s
}

func (s *statusLine) show(text string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.midLine {
		s.progress.showText(text)
	}
}

func (s *statusLine) Write(output []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.progress.clear()
	s.midLine = !bytes.HasSuffix(output, []byte("\n"))
	return s.file.Write(output)
}

// stop erases the line. Once it returns, describe is not running.
func (s *statusLine) stop() {
	close(s.done)
	s.ticker.Wait()
	s.progress.clear()
}
