# Another construction with the Moulin code's parameters.
name: Cascade code on a two-level tree
source: a separate implementation over a prime field; not in the paper
note: >
  Misprints in section IV-B of Patra and Barg: the sum for l has C(k,m), not
  C(k,mu); and mu=1 is the MBR point and mu=k the MSR point, not the reverse.
topology: {kind: tree, arity: 2, depth: 2}
code: {family: cascade, n: 7, k: 5, d: 6, mu: 3}
repair: {failed: 0, strategies: [af, ip, ip-rank]}
expect:
  code: {l: 26, beta: 11, M: 125}
  af: 110
  ip: {symbols: 96, bound: 88}
  ip-rank: 94
