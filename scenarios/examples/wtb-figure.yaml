# A long MSR code over GF(4), read from a file of matrices. Each of the five
# helpers sends half of its share.
name: The (6,4) long MSR code over GF(4)
source: Wang, Tamo and Bruck, "Explicit minimum storage regenerating codes", Figure 1
topology: {kind: complete, n: 6}
code: {family: custom, file: wtb-figure-1}
repair: {failed: 0}
expect:
  code: {l: 2, beta: 1, M: 8}
  af: {helper_symbols: 5}
