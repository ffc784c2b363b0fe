GO ?= go

STATICCHECK_VERSION := v0.8.2
STATICCHECK := bin/staticcheck-$(STATICCHECK_VERSION)/staticcheck

GO_FILES = $(shell find . -name testdata -prune -o -name '*.go' -print)

# The project's own build tags, so that the code behind them is linted too.
PLATFORM_TAGS = unix cgo race $(subst /, ,$(shell $(GO) tool dist list))
OWN_TAGS = $(filter-out $(PLATFORM_TAGS),$(sort $(shell sed -n 's|^//go:build \([a-z]*\)$$|\1|p' $(GO_FILES))))

.PHONY: build test lint install clean

build:
	$(GO) build -o bin/ ./cmd/intlint

test:
	$(GO) test ./...

lint: build $(STATICCHECK)
	@unformatted=$$(gofmt -l $(GO_FILES)) && test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) mod tidy -diff
	$(GO) vet -tags '$(OWN_TAGS)' ./...
	$(STATICCHECK) -tags '$(OWN_TAGS)' ./...
	bin/intlint --tags '$(OWN_TAGS)' ./...

install:
	$(GO) install ./cmd/intlint

clean:
	rm -rf bin dist

$(STATICCHECK):
	GOBIN='$(CURDIR)/$(@D)' $(GO) install honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION)

include $(wildcard mk/*.mk)
