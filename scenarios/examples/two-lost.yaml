# Vertex 0 rebuilds both shares from 3(k-2)^2 = 27 symbols, where two repairs
# would take 36, and sends vertex 1 its share.
name: Joint repair of two lost shares
source: Duursma and Wang, "Multilinear algebra for minimum storage regenerating codes", Appendix A
topology: {kind: complete, n: 9}
code: {family: atrahasis, n: 9, k: 5, d: 6}
repair: {failed: [0, 1]}
expect:
  af: {helper_symbols: 27}
