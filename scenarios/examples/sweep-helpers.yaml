# How does IP's saving change with the number of helpers, on a ring, a grid and random graphs?
# Run it with: sim sweep sweep-helpers --out helpers
name: The saving against the number of helpers
topology: {kind: ring, n: 12}
code: {family: atrahasis, n: 12, k: 7, d: 9}
data: {share_size: 64MiB}
repair: {failed: each, strategies: [af, ip]}
sweep:
  topology:
    - {kind: ring, n: 12}
    - {kind: grid, rows: 3, cols: 4}
    - {kind: regular, n: 12, degree: 3}
  code.d: {from: 7, to: 11}
  seed: {from: 1, to: 10}
