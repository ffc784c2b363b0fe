#!/usr/bin/env bash
# The steps of the GitHub Action. action.yml sets the variables, and docs/ci.md describes them.
# It keeps to bash 3.2, which macOS runners may have.
set -euf -o pipefail

fail() {
  echo "::error title=intlint::$1"
  exit 2
}

# check_boolean INPUT VALUE: a misspelt value must not switch a check off.
check_boolean() {
  case $2 in
    true | false | '') ;;
    *) fail "the input $1 takes true or false" ;;
  esac
}

digest() { git hash-object --stdin | cut -c1-16; }

# intlint cannot read a standard library newer than the Go that built it, so
# it is built with the module's Go, or with its own minimum if that is later.
toolchain() {
  local version
  version=$(go env GOVERSION)
  echo "${version%% *}"
}

# The Action's ref may be a branch, so only its content says which intlint this is.
sources() {
  (cd "$GITHUB_ACTION_PATH" && find go.mod go.sum cmd analyzers internal -name testdata -prune -o -type f -print0 |
    LC_ALL=C sort -z | xargs -0 cat)
}

# prepare names the directory of the binary and its results, and the cache entry that holds it.
prepare() {
  check_boolean cache "$CACHE"
  command -v go >/dev/null || fail "go is not on PATH: run actions/setup-go first"
  local binary job directory
  binary=intlint-$RUNNER_OS-$RUNNER_ARCH-$(toolchain)-$(sources | digest)
  job=$({ echo "$GITHUB_JOB $SCOPE" && go env GOOS GOARCH GOFLAGS CGO_ENABLED; } | digest)
  directory=$RUNNER_TEMP/$binary
  {
    echo "directory=$directory"
    # A second use in one job finds the directory there.
    if [[ $CACHE != false && ! -d $directory ]]; then
      echo "same-binary=$binary-"
      echo "same-job=$binary-$job-"
      echo "key=$binary-$job-$GITHUB_SHA"
    fi
  } >>"$GITHUB_OUTPUT"
}

build() {
  local version
  version=$(toolchain)
  echo "Building intlint"
  # The job's GOOS, GOARCH and GOFLAGS are meant for the code that is linted.
  GOTOOLCHAIN=$version+auto GOOS='' GOARCH='' GOFLAGS=-buildvcs=false GOWORK=off \
    go build -C "$GITHUB_ACTION_PATH" -o "$INTLINT_HOME/bin/" ./cmd/intlint
}

has() { git rev-parse --verify --quiet --end-of-options "$1^{commit}" >/dev/null; }

# obtain REV fetches a commit or a branch of origin, if the checkout lacks it.
obtain() {
  if has "$1"; then
    return
  elif [[ $1 == origin/* ]]; then
    local branch=${1#origin/}
    branch=${branch%%[~^]*}
    git fetch --quiet --no-tags origin "+refs/heads/$branch:refs/remotes/origin/$branch"
  elif [[ $1 =~ ^[0-9a-f]{40,64}$ ]]; then
    git fetch --quiet --no-tags origin "$1"
  fi
}

is_shallow() { [[ $(git rev-parse --is-shallow-repository) == true ]]; }

# reach REV fetches what the merge base of REV and HEAD needs, and fails if there is none.
reach() {
  obtain "$1" || return
  if is_shallow && ! git merge-base --is-ancestor --end-of-options "$1" HEAD 2>/dev/null; then
    git fetch --quiet --no-tags --unshallow origin "$(git rev-parse HEAD)" || return
  fi
  git merge-base --end-of-options "$1" HEAD >/dev/null
}

# Workflows spell a base as origin/${{ github.base_ref }} or ${{ github.event.before }},
# which on a push, or on a branch's first push, names nothing.
names_nothing() { [[ $1 =~ ^(origin/|0{40,64})?$ ]]; }

# event_base prints the revision from which the event's change starts, or nothing if it has none.
event_base() {
  if [[ $PULL_REQUEST_BASE ]]; then
    # Not base.sha, which may be older than the commit that the pull request was merged into for this run.
    echo "origin/$PULL_REQUEST_BASE"
  elif [[ $MERGE_GROUP_BASE ]]; then
    echo "$MERGE_GROUP_BASE"
  elif [[ $GITHUB_REF == "refs/heads/$DEFAULT_BRANCH" ]]; then
    previous_tip
  elif [[ ${GITHUB_REF_PROTECTED:-} == true ]] && previous_tip | grep .; then
    return
  elif [[ $DEFAULT_BRANCH ]]; then
    # Not the previous tip, or a second push would pass with the hazard of the first.
    echo "origin/$DEFAULT_BRANCH"
  fi
}

# After a forced push the previous tip may be gone, or have nothing in common with the new one.
previous_tip() {
  if ! names_nothing "$PUSHED_OVER" && reach "$PUSHED_OVER"; then
    echo "$PUSHED_OVER"
  fi
}

# choose_base sets base, and leaves it empty if all findings are to be reported.
choose_base() {
  base=$NEW_FROM_REV
  if [[ -z $base && $ONLY_NEW != true && $LOST_PROOFS != true ]]; then
    return
  fi
  if names_nothing "$base" || [[ $GITHUB_EVENT_NAME == push && $base == "$PUSHED_OVER" && -z $(previous_tip) ]]; then
    base=$(event_base)
  fi
  if [[ $GITHUB_EVENT_NAME == pull_request_target && $base == "$(event_base)" && $(git rev-parse HEAD) == "$GITHUB_SHA" ]]; then
    fail "on pull_request_target the checkout lacks the change, so nothing would be new: use pull_request"
  elif [[ -z $base ]]; then
    echo "::notice title=intlint::There is no earlier revision to compare with, so all findings are reported."
  elif ! reach "$base"; then
    echo "The history could not be fetched." # intlint goes on to say what is missing
  fi
}

lint() {
  check_boolean all-modules "$ALL_MODULES"
  check_boolean only-new "$ONLY_NEW"
  check_boolean lost-proofs "$LOST_PROOFS"
  check_boolean fail-on-findings "$FAIL_ON_FINDINGS"
  local intlint base flags status=0
  intlint=$INTLINT_HOME/bin/intlint
  [[ -x $intlint ]] || build
  choose_base

  flags=("--format=$FORMAT" ${OUTPUT:+"--output=$OUTPUT"} ${CONFIDENCE:+"--confidence=$CONFIDENCE"})
  flags+=(${ALL_MODULES:+"--all-modules=$ALL_MODULES"})
  if [[ $base ]]; then
    flags+=("--new-from-rev=$base" ${LOST_PROOFS:+"--lost-proofs=$LOST_PROOFS"})
  fi
  # shellcheck disable=SC2086 # ARGS and PACKAGES are lists
  INTLINT_CACHE=${INTLINT_CACHE:-$INTLINT_HOME/results} "$intlint" "${flags[@]}" $ARGS $PACKAGES || status=$?
  if [[ $status == 1 && $FAIL_ON_FINDINGS == false ]]; then
    status=0
  fi
  return "$status"
}

case ${1:-} in
  prepare) prepare ;;
  lint) lint ;;
  *) fail "action.sh takes prepare or lint" ;;
esac
