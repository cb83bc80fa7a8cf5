# Shows the vase in Draw's 3D viewer, and saves the picture. Needs an X display.
#
#   fairshell-draw -v view_vase.tcl [OUT.png]

pload VISUALIZATION
fsread cage [file join [file dirname [info script]] .. vase.obj]
fsconvert vase cage -faces packed

vinit View -width 600 -height 700
vdisplay -dispMode 1 vase
vfront
vfit
vdump [lindex [concat $argv vase.png] 0]
