# Two helpers already fill a share, so IP nearly halves the traffic.
name: Determinant code on a path
source: a separate implementation over a prime field; not in the paper
topology: {kind: path, n: 7}
code: {family: determinant, n: 7, k: 6, d: 6, m: 3}
repair: {failed: 0, strategies: [af, ip, ip-rank]}
expect:
  af: 210
  ip: {symbols: 110, bound: 81}
  ip-rank: 105
