[[$scope := "./..."]][[if .AllModules]][[$scope = "--all-modules"]][[end -]]
intlint:
  image: golang:[[.GoRelease]]
[[- with .Stage]]
  stage: [[scalar .]]
[[- end]]
  needs: []
[[- with .Rules]]
  rules:
[[- range .]]
    - if: [[.]]
[[- end]]
[[- end]]
  variables:
    GIT_DEPTH: "0"
    GOCACHE: $CI_PROJECT_DIR/.cache/go-build
    GOMODCACHE: $CI_PROJECT_DIR/.cache/go-mod
    INTLINT_CACHE: $CI_PROJECT_DIR/.cache/intlint
  cache:
    key: intlint
    paths: [.cache/go-build, .cache/go-mod, .cache/intlint]
    when: always
  script:
    - go install github.com/intlint/intlint/cmd/intlint@latest
    # All findings, for GitLab to compare with those of the default branch.
    - intlint --format=gitlab --output=intlint.json [[$scope]] || test $? = 1 || exit 2
    # Only what is new fails the job. .intlint.yaml has the settings.
    - base=${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}}
    - if [ -z "$base" ]; then git fetch origin "$CI_DEFAULT_BRANCH"; base=FETCH_HEAD; fi
    - intlint --new-from-rev="$base" [[$scope]]
  artifacts:
    when: always
    reports:
      codequality: intlint.json
