.PHONY: docs

docs:
	$(GO) test ./internal/cli -run TestRulesPageIsCurrent -update
