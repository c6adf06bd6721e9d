# Thirteen helpers each read and send a quarter of a share.
name: Clay code (14,10,13)
source: 'Vajha et al., "Clay codes: moulding MDS codes to yield an MSR code", FAST 2018'
topology: {kind: complete, n: 14}
code: {family: clay, n: 14, k: 10, d: 13}
repair: {failed: 0, strategies: [af]}
expect:
  code: {l: 256, beta: 64}
  af: {helper_symbols: 832, read_symbols: 832}
