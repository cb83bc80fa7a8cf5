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
