# The (6,4) MSR code of Wang, Tamo and Bruck's Figure 1, over GF(4).
# The paper is "Explicit minimum storage regenerating codes"; its N1 is share 0.
# 2 and 3 stand for t and t+1, where t^2 + t + 1 = 0.
format: 1
field: 4
k: 4
symbols: [a, w, b, x, c, y, d, z]
shares:
  - generator: [a, w]
    help: [1, 0]          # every other share sends its first symbol
  - generator: [b, x]
    help: [0, 1]
  - generator: [c, y]
    help: [1, 1]
  - generator: [d, z]
    help:
      5: [1, 3]
      others: [1, 2]
  # The parities have no help, so they are decoded from k shares.
  - generator:
      - a + b + c + d
      - w + x + y + z
  - generator:
      - 2a + w + 2b + 3c + d
      - 3w + b + 3x + 2y + z
