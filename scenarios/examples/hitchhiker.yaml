# A data share is repaired from 13 half-shares, where Reed-Solomon takes 20.
name: Hitchhiker-XOR+ (14,10)
source: Rashmi et al., "A hitchhiker's guide to fast and efficient data reconstruction in erasure-coded data centers", SIGCOMM 2014
topology: {kind: complete, n: 14}
code: {family: hitchhiker, n: 14, k: 10}
repair: {failed: 0, strategies: [af]}
expect:
  af: {helper_symbols: 13}
