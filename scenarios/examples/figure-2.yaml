# The running example of Patra and Barg: seven shares on a binary tree of depth
# two, and the root is lost. Each child of the root has three helpers behind it,
# whose 9 symbols IP combines into l = 6.
name: Generalized product-matrix code on a two-level tree
source: Patra and Barg, "Node repair on connected graphs, Part II", Example III.2
topology: {kind: tree, arity: 2, depth: 2}
code: {family: atrahasis, n: 7, k: 5, d: 6}
repair: {failed: 0, strategies: [af, ip]}
expect:
  code: {l: 6, beta: 3, M: 30}
  af: 30
  ip: {symbols: 24, bound: 24}
