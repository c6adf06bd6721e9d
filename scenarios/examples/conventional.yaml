# Hosts on one switch. One share takes T = 1 s over one link.
# Ten shares queue on the link into the new host: 10 T.
name: Conventional Reed-Solomon repair
source: Mitra et al., "Partial-parallel-repair (PPR)", EuroSys 2016
topology: {kind: star, n: 15, switches: [0]}
code: {family: rs, n: 14, k: 10}
data: {share_size: 125MB}
repair: {failed: 1, strategies: [af]}
expect:
  af: {seconds: 10}
