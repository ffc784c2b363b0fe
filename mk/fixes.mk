# Makes every suggested fix through an overlay, and compiles the result. docs/formats.md describes the fixes.

FIXED_PACKAGES ?= std cmd

.PHONY: fixes

fixes:
	$(GO) test -count=1 -timeout=0 -v ./internal/eval/fixes -packages='$(FIXED_PACKAGES)'
