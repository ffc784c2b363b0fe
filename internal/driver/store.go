package driver

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/rogpeppe/go-internal/cache"
)

// DefaultCacheDir returns $INTLINT_CACHE, or else a directory in the user's cache directory.
func DefaultCacheDir() (string, error) {
	if dir := os.Getenv("INTLINT_CACHE"); dir != "" {
		return filepath.Abs(dir)
	}
	base, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no place for the cache, set INTLINT_CACHE: %w", err)
	}
	return filepath.Join(base, "intlint"), nil
}

var (
	shardName = regexp.MustCompile(`^[0-9a-f]{2}$`)
	entryName = regexp.MustCompile(`^[0-9a-f]{64}-[ad]$`)
)

// CleanCache removes the cache's entries from dir. It leaves all else, in case
// dir was set to a directory that holds other things.
func CleanCache(dir string) error {
	shards, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	errs := []error{err}
	for _, shard := range shards {
		if !shard.IsDir() || !shardName.MatchString(shard.Name()) {
			continue
		}
		entries, err := os.ReadDir(filepath.Join(dir, shard.Name()))
		errs = append(errs, err)
		for _, entry := range entries {
			if entryName.MatchString(entry.Name()) {
				errs = append(errs, os.RemoveAll(filepath.Join(dir, shard.Name(), entry.Name())))
			}
		}
	}
	return cmp.Or(errs...) // when one fails, all tend to, for the same reason
}

// A store is the cache as one run sees it. Whatever goes wrong with it counts as a miss.
type store struct {
	cache       *cache.Cache // nil when there is none
	run         digest       // see runDigest
	cgoSettings []string
	collector   string // the name of Config.Collect

	mu       sync.Mutex
	firstErr error
}

func openStore(cfg *Config, tools *toolchain) *store {
	s := &store{cgoSettings: tools.values(cgoVariables), collector: cfg.Collect.Name}
	if cfg.CacheDir == "" {
		return s
	}
	var err error
	if s.run, err = runDigest(cfg, tools); err == nil {
		err = os.MkdirAll(cfg.CacheDir, 0o777)
	}
	if err == nil {
		s.cache, err = cache.Open(cfg.CacheDir)
	}
	s.note(err)
	return s
}

func (s *store) note(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.firstErr = cmp.Or(s.firstErr, err)
}

func (s *store) err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.firstErr
}

// trim removes the entries that have gone unused for five days. It looks at most once a day.
func (s *store) trim() {
	if s.cache != nil {
		_ = s.cache.Trim() // a cache that is read-only on purpose is no trouble while it has every entry
	}
}

// load returns the value that was saved under key, if it is there and intact.
func load[T any](s *store, key digest) (*T, bool) {
	if s.cache == nil {
		return nil, false
	}
	data, _, err := s.cache.GetBytes(key)
	// The library checks the data against its hash, but not that the index names the right data.
	data, belongs := bytes.CutPrefix(data, key[:])
	if err != nil || !belongs {
		return nil, false
	}
	value, err := decodePlain[T](data)
	return value, err == nil
}

func save[T any](s *store, key digest, value *T) {
	if s.cache == nil {
		return
	}
	data, err := encode(value)
	if err == nil {
		err = s.cache.PutBytes(key, append(key[:], data...))
	}
	s.note(err)
}
