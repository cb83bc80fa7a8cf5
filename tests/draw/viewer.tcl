source [file dirname [info script]]/checks.tcl
source samples/draw/view_vase.tcl

expect {[file size vase.png] > 5000}
expect {[vreadpixel 300 350 rgb name] ne "BLACK" && [vreadpixel 5 695 rgb name] eq "BLACK"}

# The mesh is drawn in Draw's own views.
axo
donly cage
fit
hardcopy cage.ps 1
erase cage
hardcopy empty.ps 1
expect {[file size cage.ps] > [file size empty.ps] + 10000}
