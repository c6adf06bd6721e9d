# A data share is repaired from the six others of its local group.
name: Azure's locally repairable code
source: Huang et al., "Erasure coding in Windows Azure Storage", USENIX ATC 2012
topology: {kind: complete, n: 16}
code: {family: lrc, k: 12, local: 2, global: 2}
repair: {failed: 0, strategies: [af]}
expect:
  af: {helper_symbols: 6}
