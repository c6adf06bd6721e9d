# A collector linked to the root fetches the file. The five nearest shares send
# 6, 5, 4, 3 and 2 symbols in place of 6 each.
name: Retrieval of a product-matrix MBR code
source: Patra and Barg, "Node repair on connected graphs, Part II", Example V.2
topology: {kind: tree, arity: 2, depth: 2}
code: {family: pm-mbr, n: 7, k: 5, d: 6}
retrieval: {collector: 0}
expect:
  code: {l: 6, beta: 1, M: 20}
  full: 66
  optimal: 39
