# An interior-point code, for which a gap stays between IP and the lower bound.
# The scenario moulin-rank narrows it.
name: Moulin code on a two-level tree
source: Patra and Barg, "Node repair on connected graphs, Part II", Example III.3
topology: {kind: tree, arity: 2, depth: 2}
code: {family: moulin, n: 7, k: 5, d: 6, s: 4}
repair: {failed: 0}
expect:
  code: {l: 26, beta: 11, M: 125}
  af: 110
  ip: {symbols: 96, bound: 88}
