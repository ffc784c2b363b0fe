# What the checks of intlint test cost on standard packages; see docs/execution.md.

.PHONY: overhead

overhead: build
	$(GO) run ./internal/eval/overhead -intlint bin/intlint
