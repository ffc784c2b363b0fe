name: intlint
description: Find integer and indexing hazards in Go code. Needs Go on PATH.

inputs:
  packages:
    description: Package patterns, separated by white space.
    default: ./...
  working-directory:
    description: The directory of the Go module.
    default: .
  new-from-rev:
    description: Report only findings that the merge base with this revision lacks. Needs the history (fetch-depth 0).
    default: ""
  confidence:
    description: The lowest confidence to report, high or medium. The default is that of .intlint.yaml, or else medium.
    default: ""
  format:
    description: The format of the report. The default, github, annotates the changed files.
    default: github
  output:
    description: A file for the report, relative to working-directory. The default is the log.
    default: ""
  args:
    description: Further flags, separated by white space.
    default: ""

runs:
  using: composite
  steps:
    - name: Build intlint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # intlint cannot read a standard library newer than the Go that built it, so
      # it is built with the module's Go, or with its own minimum if that is later.
      # The job's GOOS, GOARCH and GOFLAGS are meant for the code that is linted.
      run: |
        toolchain=$(go env GOVERSION)
        GOTOOLCHAIN="${toolchain%% *}+auto" GOOS='' GOARCH='' GOFLAGS=-buildvcs=false GOWORK=off \
          go build -C "$GITHUB_ACTION_PATH" -o "$RUNNER_TEMP/intlint-bin/" ./cmd/intlint

    - name: Run intlint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs arrive as variables, so that the shell never takes a branch's name for code.
      env:
        PACKAGES: ${{ inputs.packages }}
        NEW_FROM_REV: ${{ inputs.new-from-rev }}
        CONFIDENCE: ${{ inputs.confidence }}
        FORMAT: ${{ inputs.format }}
        OUTPUT: ${{ inputs.output }}
        ARGS: ${{ inputs.args }}
      run: |
        set -f
        # shellcheck disable=SC2086 # ARGS and PACKAGES are lists
        "$RUNNER_TEMP/intlint-bin/intlint" --format="$FORMAT" ${OUTPUT:+"--output=$OUTPUT"} \
          ${NEW_FROM_REV:+"--new-from-rev=$NEW_FROM_REV"} ${CONFIDENCE:+"--confidence=$CONFIDENCE"} $ARGS $PACKAGES
