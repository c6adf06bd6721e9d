# Hosts on one switch. One share takes T = 1 s over one link.
# Helpers combine in pairs, round after round: ceil(log2(k+1)) = 4 T.
name: Partial-parallel repair
source: Mitra et al., "Partial-parallel-repair (PPR)", EuroSys 2016
topology: {kind: star, n: 15, switches: [0]}
code: {family: rs, n: 14, k: 10}
data: {share_size: 125MB}
repair: {failed: 1, strategies: [ip], tree: binomial}
expect:
  ip: {seconds: 4}
