# Two helpers are in the lost host's rack. The other four lie in two racks, each
# of which sends one combined share under IP.
name: Combining inside each rack first
source: counting
topology: {kind: racks, racks: 3, hosts: 3, bandwidth: 10Gbps}
code: {family: rs, n: 9, k: 6}
data: {share_size: 64MiB}
repair: {failed: 0, tree: rack}
expect:
  af: {cross_rack_symbols: 4}
  ip: {cross_rack_symbols: 2}
