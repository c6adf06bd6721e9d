# Every key of format 1, and every way to write a matrix. Files like this one
# must load unchanged in all later versions.
format: 1
name: Two layers over GF(7)
field: 7
n: 4
k: 2
d: 3
l: 2
tolerance: 2
symbols: [a, b, c, d]
shares:
  - generator: [a, b]
    help: [1, 1]
  - generator:
      - [0, 0, 1, 0]
      - 0 0 0 1
    help:
      0: [[1, 0], [0, 1]]
      2: |
        1 0
        0 1
  - generator: |
      2a + 4*c
      3b - 3d
  - generator:
      - [-3, 0, 0x2, 0]
      - 3b + 2d
    help:
      1: [[1, 0], [2, 0], [0, 1]]
      others: [[1, 0], [0, 1]]
