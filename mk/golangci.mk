# Runs the golangci-lint recipe of docs/ci.md. It needs golangci-lint on PATH, and builds another.

.PHONY: golangci

golangci:
	INTLINT_TEST_TOOLS=required $(GO) test -count=1 -timeout=0 -v ./internal/eval/recipes -run TestGolangciRecipe -golangci
