# A link costs at most l however many helpers lie behind it, so a longer tree can
# be cheaper: breadth-first search gives IP 130 symbols here.
name: The cheapest tree on a 3 x 3 grid
source: exhaustive search by a separate implementation; not in the paper
topology: {kind: grid, rows: 3, cols: 3}
code: {family: atrahasis, n: 9, k: 7, d: 8}
repair: {failed: 0, tree: optimal}
expect: {af: 180, ip: 110}
