#!/usr/bin/env bash
# Gmsh imports the vase and fills it with tetrahedra, whose volume is nearly the solid's.
set -euxo pipefail

fairshell convert samples/vase.obj -o vase.step --faces packed
gmsh vase.step -3 -clmax 6 -format msh2 -o vase.msh -v 2
volume=$(fairshell inspect vase.step --report - | sed -n 's/.*"volume": \(.*\),/\1/p')

awk -v solid="$volume" '
  /^\$/ { section = $1; next }
  section == "$Nodes" { x[$1] = $2; y[$1] = $3; z[$1] = $4 }
  section == "$Elements" && $2 == 4 {
    for (i = 1; i <= 3; ++i) {
      a[i] = x[$(NF - 3 + i)] - x[$(NF - 3)]
      b[i] = y[$(NF - 3 + i)] - y[$(NF - 3)]
      c[i] = z[$(NF - 3 + i)] - z[$(NF - 3)]
    }
    for (i = 1; i <= 3; ++i) {
      j = i % 3 + 1
      k = j % 3 + 1
      sum += a[i] * (b[j] * c[k] - b[k] * c[j]) / 6
    }
    ++count
  }
  END {
    print count, "tetrahedra fill", sum, "of", solid
    exit !(sum > 0.99 * solid && sum < 1.01 * solid)
  }' vase.msh
