# Compares the summaries of the standard library with execution. docs/soundness.md describes it.

.PHONY: stdsummary

soundness: stdsummary

stdsummary:
	$(LONG_TEST) ./internal/eval/stdsummary -all -seed=$(SEED)
