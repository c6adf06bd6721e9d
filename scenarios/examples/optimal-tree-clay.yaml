# Breadth-first search gives IP 576 symbols here.
name: The cheapest tree for a Clay code on a 3 x 4 grid
source: exhaustive search by a separate implementation; not in the paper
topology: {kind: grid, rows: 3, cols: 4}
code: {family: clay, n: 12, k: 10, d: 11}
repair: {failed: 0, tree: optimal}
expect: {af: 960, ip: 480}
