# Long checks that need only the Go installation. docs/soundness.md and docs/accuracy.md describe them.

FUNCTIONS ?= 50000
SEED ?= 1

LONG_TEST = $(GO) test -count=1 -timeout=0 -v

.PHONY: soundness eval

soundness:
	$(LONG_TEST) ./internal/eval/soundness -functions=$(FUNCTIONS) -seed=$(SEED) -std=all -planted

# Prints the figures, and fails if one is past the limit that the docs state.
# The second measurement runs even if the first fails.
eval:
	$(LONG_TEST) ./internal/eval/scaling -timed; scaling=$$?; \
	$(LONG_TEST) ./internal/eval/accuracy -measure -lists='$(CURDIR)/bin/eval' && exit $$scaling
