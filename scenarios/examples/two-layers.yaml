# The smallest saving in the paper, with a code read from a file of matrices.
# `sim examples patra-barg-iii-1` prints that file.
name: Two Reed-Solomon layers on a two-level tree
source: Patra and Barg, "Node repair on connected graphs, Part II", Example III.1
note: >
  Misprint: the example names a product-matrix code [7,5,6] with l=2, but that
  family needs d >= 2k-2. The figures hold for two Reed-Solomon layers whose
  evaluation points differ at the root alone.
topology: {kind: tree, arity: 2, depth: 2}
code: {family: custom, file: patra-barg-iii-1}
repair: {failed: 0}
expect: {af: 10, ip: 8}
