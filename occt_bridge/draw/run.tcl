# Runs a script as tclsh would: with arguments, and with an exit status for the launcher.
rename exit leave_draw
proc exit {{status 0}} {
  set file [open $::env(FAIRSHELL_DRAW_STATUS) w]
  puts $file $status
  close $file
  leave_draw
}

set argv0 $env(FAIRSHELL_DRAW_ARGUMENT_0)
set argv {}
for {set argc 0} {$argc + 1 < $env(FAIRSHELL_DRAW_ARGUMENTS)} {incr argc} {
  lappend argv $env(FAIRSHELL_DRAW_ARGUMENT_[expr {$argc + 1}])
}
if {[catch {source -encoding utf-8 $argv0}] == 1} {
  puts stderr $errorInfo
  exit 1
}
exit 0
