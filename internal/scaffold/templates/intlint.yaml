# Settings of intlint, for this directory and all below it.
# https://github.com/intlint/intlint/blob/main/docs/configuration.md
version: 1

# Only the kinds of finding that are most often worth a change. "medium" shows the rest.
confidence: high

# With --new-from-rev, as in CI: report an operation that was proven safe
# before the change and no longer is, as when its guard is deleted.
lost-proofs: true
[[- if .AllModules]]

# Let ./... take in every module below this directory.
all-modules: true
[[- end]]

# Files to report nothing in:
# exclude: [third_party/**]
