source [file dirname [info script]]/checks.tcl

fsread scan samples/scan.obj
fsfit kettlebell scan -tolerance 0.6 -faces packed
expect_valid kettlebell
expect {[number_in kettlebell SOLID] == 1 && [number_in kettlebell FACE] < 150}
expect {[dict get [fsreport kettlebell] max_deviation] <= 0.6}

fscontrol cage kettlebell
fsconvert limit cage -method limit -faces packed
expect {[near [volume limit] [volume kettlebell] 1e-4]}

make_cube cube
fsfit block cube -faces packed
expect {[number_in block FACE] == 6 && [near [volume block] 8]}
expect_error {fsfit block cube -fill-holes -1} "*fill-holes*"
