source [file dirname [info script]]/checks.tcl

make_cube m
box b 1 1 1
expect_error {fsread x none.obj} "fsread: *none.obj*"
expect_error {fsread x} "*FILE is missing; usage: fsread MESH FILE"
expect_error {fsmesh x {{0 0}} {}} "*three coordinates*"
expect_error {fsmesh x {{0 0 0} {1 0 0} {0 1 0}} {{1 2 4}}} "*from 1 to 3*"
expect_error {fsmesh x \{ {}} "*is not a list*"
expect_error {fsconvert x b} "*b is not a mesh*"
expect_error {fsconvert x m -method limit -tension 2} "*is for --method g1*"
expect_error {fsreport b} "*fsconvert*"
expect_error {fsmove m 9 0 0 0} "*from 1 to 8*"
expect_error {fsmove m 1 0 0 far} "*not a number*"
expect_error {fscrease m 1 7} "*no edge*"
expect_error {fswrite b b.dxf} "*must end in .step*"
expect_error {fswrite m m.step} "*must end in .obj*"
expect_error {fswrite b no/b.step} "*cannot write no/b.step*"
expect {![info exists x]}

# An edit that the shape cannot follow changes nothing.
fsconvert s m
set original [volume s]
expect_error {fscontrol x s} "*fair, similar, direct or limit*"
expect_error {fsmove m 1 1e300 0 0} "fsmove: *"
expect {[fsvertex m 1] eq {0.0 0.0 0.0} && [near [volume s] $original]}
fsmove m 1 -1 -1 -1
expect {[volume s] > $original}

# It is refused each time, by one shape or by several, and leaves no trace in later edits.
foreach name {tried untried} {
  make_cube $name
  fsconvert ${name}_g1 $name
}
foreach attempt {1 2 3} {
  if {$attempt == 3} { fsconvert tried_limit tried -method limit }
  expect_error {fsmove tried 1 2 0 0} "*cannot move onto*"
  expect {[fsvertex tried 1] eq {0.0 0.0 0.0}}
}
foreach name {tried untried} { fsmove $name 7 3 3 3 }
expect {[volume tried_g1] == [volume untried_g1]}

# The first shape follows a normal that the second cannot, and must give it up again.
expect_error {fsnormal tried 7 1 1 2} "fsnormal: *"
expect_error {fsmove tried 1 2 0 0} "*cannot move onto*"
fscontrol cage tried_limit
foreach name {tried untried} { fsmove $name 7 2 2 2 }
expect {[volume tried_g1] == [volume untried_g1]}
