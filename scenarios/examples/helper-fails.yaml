# A helper dies while it is sending. The repair is planned again without it, and
# what had moved by then is reported as wasted.
name: A helper fails during the repair
topology: {kind: grid, rows: 3, cols: 4}
code: {family: atrahasis, n: 12, k: 7, d: 9}
data: {share_size: 64MiB}
repair:
  failed: 0
  faults:
    - {at: 300ms, vertex: 5}
