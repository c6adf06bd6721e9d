# The partial sum of three helpers has 26 symbols but rank 25, so ip-rank moves
# 94 symbols where the paper's procedure moves 96.
name: Moulin code, sending partial sums by their rank
source: a separate implementation over a prime field; not in the paper
topology: {kind: tree, arity: 2, depth: 2}
code: {family: moulin, n: 7, k: 5, d: 6, s: 4}
repair: {failed: 0, strategies: [af, ip, ip-rank]}
expect:
  ip-rank: {symbols: 94, floor: 94}
