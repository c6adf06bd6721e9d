# ip-rank moves 78 symbols where the paper's procedure moves 80.
name: Determinant code, sending partial sums by their rank
source: a separate implementation over a prime field; not in the paper
topology: {kind: tree, arity: 2, depth: 2}
code: {family: determinant, n: 7, k: 6, d: 6, m: 3}
repair: {failed: 0, strategies: [af, ip, ip-rank]}
expect:
  ip-rank: {symbols: 78, floor: 78}
