name: intlint
on:
  pull_request:
  merge_group:
  push:
    branches:
      - [[scalar .BranchFilter]]
permissions:
  contents: read
jobs:
  intlint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v7
        with:
[[- if .GoVersionFile]]
          go-version-file: [[scalar .GoVersionFile]]
[[- else]]
          go-version: [[scalar .GoRelease]]
[[- end]]
[[- if .AllModules]]
          cache-dependency-path: "**/go.mod"
[[- end]]
      - uses: intlint/intlint@main
        with:
          only-new: true # old findings block nobody; .intlint.yaml has the settings
[[- if .AllModules]]
          all-modules: true
[[- end]]
