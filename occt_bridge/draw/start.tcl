# Draw runs this at its start, in place of the user's own start-up file, which comes last.
pload MODELING
pload -Fairshell
if {[file readable $env(FAIRSHELL_DRAW_INIT)]} {
  source $env(FAIRSHELL_DRAW_INIT)
}
