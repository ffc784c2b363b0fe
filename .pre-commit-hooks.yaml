- id: intlint
  name: intlint
  description: Find integer and indexing hazards in Go packages.
  entry: intlint
  language: golang
  # An edit to one file can cause a finding in another, so the hook takes
  # packages (./... unless args say otherwise), not the names of changed files.
  pass_filenames: false
  require_serial: true
  files: (\.go|(^|/)go\.(mod|work)|(^|/)\.intlint\.ya?ml)$
