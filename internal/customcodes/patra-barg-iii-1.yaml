# A (7,5,6) code with l = 2 that realises Patra and Barg's Example III.1.
# The paper is "Node repair on connected graphs, Part II". It calls the code a
# product-matrix code, but that family needs d >= 2k-2. This one gives the same
# traffic, 10 symbols against 8, and repairs only share 0 so cheaply.
#
# The a and the b are two Reed-Solomon layers, each with the checks
# sum(c_i) = 0 and sum(x_i c_i) = 0. Shares 1 to 6 have the points x = 4, 5, 6,
# 7, 1, 0 in both. Share 0 has 2 in one layer and 3 in the other, so the sums of
# the two layers give two equations for its two symbols.
format: 1
field: 256
k: 5
symbols: [a0, b0, a1, b1, a2, b2, a3, b3, a4, b4]
shares:
  - generator: [a0, b0]
    help: [1, 1]          # every other share sends the sum of its two symbols
  - generator: [a1, b1]
  - generator: [a2, b2]
  - generator: [a3, b3]
  - generator: [a4, b4]
  - generator:
      - 2a0 + 4a1 + 5a2 + 6a3 + 7a4
      - 3b0 + 4b1 + 5b2 + 6b3 + 7b4
  - generator:
      - 3a0 + 5a1 + 4a2 + 7a3 + 6a4
      - 2b0 + 5b1 + 4b2 + 7b3 + 6b4
