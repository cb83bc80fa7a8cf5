# Both forms of the demonstration give the same valid solid, read back from STEP.
source [file dirname [info script]]/checks.tcl
if {[lindex $argv 1] eq "bezier" && ![info exists env(FAIRSHELL_LONG_TESTS)]} { exit 77 }
pload DATAEXCHANGE

exec hollow_vase samples/vase.obj from_cpp.step {*}$argv
set argv [list from_tcl.step {*}$argv]
source samples/draw/hollow_vase.tcl

set whole [volume rounded]
set unrounded [volume hollow]
expect {$unrounded < [volume vase] / 2}
# A fillet of radius 2 takes an area of 0.39 from a corner of 108 degrees, along a rim of 145.
expect {[near [expr {$unrounded - $whole}] 57 0.2]}

foreach file {from_tcl.step from_cpp.step} {
  testreadstep $file back
  expect_valid back
  expect {[number_in back SOLID] == 1 && [number_in back FACE] == [number_in half FACE]}
  expect {[near [volume back] [expr {$whole / 2}] 1e-4]}
}
