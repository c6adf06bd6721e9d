name: pinned
topology: {file: path.txt}
code: {family: rs, n: 5, k: 3}
repair: {failed: 0}
sweep:
  code.k: [2, 3, 9]
  seed: {from: 1, to: 2}
