- id: archlint
  name: archlint
  description: Stops a commit that introduces an import cycle or hidden coupling.
  language: node
  entry: archlint --staged --fail-on-new-problems
  # archlint asks git itself: deleting a file or editing a tsconfig can introduce a finding too.
  pass_filenames: false
  always_run: true

- id: archlint-all
  name: archlint (whole project)
  description: Checks the whole project against its baseline, whatever is staged.
  language: node
  entry: archlint
  pass_filenames: false
  always_run: true
