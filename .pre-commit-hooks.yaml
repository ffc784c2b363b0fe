- id: intlint
  name: intlint
  description: Find integer and indexing hazards in Go packages.
  entry: intlint
  language: golang
  # An edit to one file can cause a finding in another, so the hook takes
  # packages (./... unless args say otherwise), not the names of changed files.
  # intlint learns from the environment whether a commit or a range is judged.
  pass_filenames: false
  require_serial: true
  files: (\.(go|s|c|h)|(^|/)go\.(mod|sum|work)|(^|/)vendor/modules\.txt|(^|/)\.intlint\.ya?ml)$
