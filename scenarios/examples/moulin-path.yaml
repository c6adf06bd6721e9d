# On a path every relay but the first few has enough behind it to combine.
name: Moulin code on a path
source: a separate implementation over a prime field; not in the paper
topology: {kind: path, n: 7}
code: {family: moulin, n: 7, k: 4, d: 6, s: 3}
repair: {failed: 0, strategies: [af, ip, ip-rank]}
expect:
  code: {l: 18, beta: 5, M: 68}
  af: 105
  ip: {symbols: 84, bound: 78}
  ip-rank: 83
