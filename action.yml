name: intlint
description: Find integer and indexing hazards in Go code. Needs Go on PATH.

inputs:
  packages:
    description: Package patterns, separated by white space.
    default: ./...
  working-directory:
    description: The directory of the Go module.
    default: .
  all-modules:
    description: Lint every module in and below working-directory, true or false. The default is that of .intlint.yaml.
    default: ""
  only-new:
    description: Report only what the pull request, merge group or push adds, true or false.
    default: "false"
  new-from-rev:
    description: Report only findings that the merge base with this revision lacks. It wins over only-new.
    default: ""
  lost-proofs:
    description: Also report operations that were proven safe before the change, true (which implies only-new) or false. The default is that of .intlint.yaml.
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
  fail-on-findings:
    description: With false, only a run that failed or was incomplete fails the step.
    default: "true"
  cache:
    description: Keep the intlint binary and its results between runs, true or false.
    default: "true"
  args:
    description: Further flags, separated by white space.
    default: ""

# Inputs and the event reach action.sh as variables, so that the shell never takes a branch's name for code.
runs:
  using: composite
  steps:
    - name: Name the cache entry
      id: prepare
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        CACHE: ${{ inputs.cache }}
        SCOPE: ${{ inputs.working-directory }} ${{ inputs.packages }} ${{ inputs.args }}
      run: bash "$GITHUB_ACTION_PATH/action.sh" prepare

    - name: Restore intlint and its results
      id: restore
      if: steps.prepare.outputs.key != ''
      uses: actions/cache/restore@v5
      with:
        path: ${{ steps.prepare.outputs.directory }}
        key: ${{ steps.prepare.outputs.key }}
        restore-keys: |
          ${{ steps.prepare.outputs.same-job }}
          ${{ steps.prepare.outputs.same-binary }}

    - name: Run intlint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INTLINT_HOME: ${{ steps.prepare.outputs.directory }}
        PACKAGES: ${{ inputs.packages }}
        ALL_MODULES: ${{ inputs.all-modules }}
        ONLY_NEW: ${{ inputs.only-new }}
        NEW_FROM_REV: ${{ inputs.new-from-rev }}
        LOST_PROOFS: ${{ inputs.lost-proofs }}
        CONFIDENCE: ${{ inputs.confidence }}
        FORMAT: ${{ inputs.format }}
        OUTPUT: ${{ inputs.output }}
        FAIL_ON_FINDINGS: ${{ inputs.fail-on-findings }}
        ARGS: ${{ inputs.args }}
        PULL_REQUEST_BASE: ${{ github.event.pull_request.base.ref }}
        MERGE_GROUP_BASE: ${{ github.event.merge_group.base_sha }}
        PUSHED_OVER: ${{ github.event.before }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: bash "$GITHUB_ACTION_PATH/action.sh" lint

    # actions/cache alone would save nothing after a run with findings.
    - name: Save intlint and its results
      if: ${{ !cancelled() && steps.restore.outcome == 'success' && steps.restore.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ steps.prepare.outputs.directory }}
        key: ${{ steps.prepare.outputs.key }}
