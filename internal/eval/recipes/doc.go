// Package recipes has no code of its own. Its tests take each recipe from docs/ci.md, action.yml
// and what intlint init writes, and run it on local git repositories.
//
// Small runners stand in for GitHub and GitLab. They run the shell steps with the host's variables,
// and refuse a key, an action or an expression that they do not know. git may use only files, and
// modules come from the module cache, which the go command first fills with the user's own settings.
//
// A test that needs a program which is not on PATH is skipped, unless $INTLINT_TEST_TOOLS is
// "required", as it is under .ci/run.
package recipes
