# Each of 15 helpers sends one bit of its 4-bit symbol, where decoding takes 32 bits.
name: Trace repair of Reed-Solomon [16,8] over GF(16)
source: 'Balaji et al., "Erasure coding for distributed storage: an overview", section X'
topology: {kind: complete, n: 16}
code: {family: rs-trace, n: 16, k: 8, field: 16}
repair: {failed: 0, strategies: [af]}
expect:
  code: {l: 4, beta: 1, M: 32}
  af: {helper_symbols: 15}
