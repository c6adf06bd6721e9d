# How does IP's saving change with the code rate k/n? Clay codes of 12 shares on random graphs.
# Run it with: sim sweep sweep-rate --out rate
name: The saving against the code rate
topology: {kind: regular, n: 12, degree: 3}
code: {family: clay, n: 12, k: 10, d: 11}
data: {share_size: 64MiB}
repair: {failed: each, strategies: [af, ip]}
sweep:
  code.k: {from: 4, to: 10}
  seed: {from: 1, to: 10}
