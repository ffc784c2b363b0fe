# Long checks that need only the Go installation. docs/soundness.md describes them.

FUNCTIONS ?= 50000
SEED ?= 1

LONG_TEST = $(GO) test -count=1 -timeout=0 -v

.PHONY: soundness eval

soundness:
	$(LONG_TEST) ./internal/eval/soundness -functions=$(FUNCTIONS) -seed=$(SEED) -std=all -planted

eval:
	$(LONG_TEST) ./internal/eval/scaling -timed
	$(LONG_TEST) ./internal/eval/accuracy -measure -lists='$(CURDIR)/bin/eval'
