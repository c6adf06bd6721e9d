# An interior-point code with d = k.
name: Determinant code on a two-level tree
source: Patra and Barg, "Node repair on connected graphs, Part II", Example IV.1
topology: {kind: tree, arity: 2, depth: 2}
code: {family: determinant, n: 7, k: 6, d: 6, m: 3}
repair: {failed: 0}
expect:
  code: {l: 20, beta: 10, M: 105}
  af: 100
  ip: {symbols: 80, bound: 60}
