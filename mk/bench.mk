# The speed of intlint as ratios; see docs/performance.md.
BENCH_FLAGS ?=

.PHONY: bench

bench: build
	$(GO) run -tags bench ./internal/eval/bench -intlint bin/intlint $(BENCH_FLAGS)
