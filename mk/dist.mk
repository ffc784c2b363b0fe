# Release archives, with their checksums, under dist/. Needs tar and zip.
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64 windows_arm64

DIST_DOCUMENTS = $(wildcard README.md LICENSE docs)
SHA256 = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: dist

# -buildvcs stamps the version that `intlint version` prints, whatever GOFLAGS says.
dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		name=intlint_$(VERSION)_$$platform; \
		CGO_ENABLED=0 GOOS=$${platform%_*} GOARCH=$${platform#*_} \
			$(GO) build -trimpath -buildvcs=auto -ldflags='-s -w' -o dist/$$name/ ./cmd/intlint; \
		cp -R $(DIST_DOCUMENTS) dist/$$name; \
		case $$platform in \
			windows_*) (cd dist && zip -qrX $$name.zip $$name) ;; \
			*) tar -C dist -czf dist/$$name.tar.gz $$name ;; \
		esac; \
		rm -r dist/$$name; \
	done
	cd dist && $(SHA256) intlint_* >checksums.txt
