# No link has more than l/beta = 3 helpers behind it, so IP saves nothing.
name: Product-matrix MSR code on a two-level tree
source: Patra and Barg, "Node repair on connected graphs, Part II", Example VII.1
note: >
  Misprint in section III-A: the vector phi_i ends at x^(k-2), not x^(k-1). The
  values x_i^(k-1) must also be distinct, which in GF(2^8) is not automatic.
topology: {kind: tree, arity: 2, depth: 2}
code: {family: pm-msr, n: 7, k: 4, d: 6}
repair: {failed: 0}
expect:
  code: {l: 3, beta: 1, M: 12}
  af: 10
  ip: {symbols: 10, bound: 10}
