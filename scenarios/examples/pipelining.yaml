# Hosts on one switch. One share takes T = 1 s over one link.
# The partial sum runs down a chain in s = 100 slices: (1 + 9/s) T.
name: Repair pipelining
source: Li et al., "Repair pipelining for erasure-coded storage", USENIX ATC 2017
topology: {kind: star, n: 15, switches: [0]}
code: {family: rs, n: 14, k: 10}
data: {share_size: 125MB}
repair: {failed: 1, strategies: [ip], tree: chain, slices: 100}
expect:
  ip: {seconds: 1.09}
