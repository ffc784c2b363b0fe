.PHONY: docs

docs:
	$(GO) test ./internal/cli -run TestRulesPageIsCurrent -update
	$(GO) test ./internal/hazard/policy -run TestPageIsCurrent -update
