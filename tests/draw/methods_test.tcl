source [file dirname [info script]]/checks.tcl

fsread saddle samples/saddle.obj
foreach method {g1 fair similar direct limit thin-plate} {
  fsconvert s saddle -method $method -faces packed -tolerance 0.05
  expect_valid s
  expect {[dict get [fsreport s] open_shells] == 1}
}

fsread torus samples/torus.obj
fsconvert through torus -method direct -faces packed
fscontrol cage through
fsconvert limit cage -method limit -faces packed
expect {[near [volume limit] [volume through]]}

# Methods without local edits follow too.
set original [volume through]
fsmove torus 1 3 0 0
expect {[volume through] > $original}

set file [open ramp.xyz w]
puts $file "0 0 1\n2 0 3\n0 3 1\n2 3 3\n1 2 2"
close $file
fsheights taut ramp.xyz -base -1 -tension 0.01
expect {[near [volume taut] 18]}
fsheights ramp ramp.xyz -base -1
expect_valid ramp
expect {[near [volume ramp] 18] && [dict get [fsreport ramp] solids] == 1}

fsread cage samples/cube.obj
fsconvert glossy cage -method limit -continuity g2 -faces packed
expect_valid glossy
expect {[dict get [fsreport glossy] max_curvature_jump] < 1e-9}
