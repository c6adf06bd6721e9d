# A scenario of format 1 with as many keys as go together. Every later release
# must run it, and give what every-key.json and every-key.csv hold. Do not edit
# the three files.
format: 1
name: Every key
source: counting
note: A remark.
seed: 7
topology:
  edges: [[a, s], [b, s], [c, s], [d, t], [e, t], [f, t], [s, t], [a, g], [g, f], [h, t]]
  switches: [s, t]
  bandwidth: 1Gbps
  uplink: 2 Gbit/s
  latency: 10us
code: {family: pm-msr, n: 7, k: 3, d: 4, field: 256}
placement: [a, b, c, d, e, f, h]
stripes: 1
data: {share_size: 1MiB, carry: 128B}
repair:
  failed: [a]
  strategies: [af, ip, ip-rank]
  tree: [bfs, optimal]
  helpers: [b, c, d, e]
  lost: [0, 1]
  method: auto
  slices: 2
  replace: in-place
  parallel: 1
  faults:
    - {at: 3ms, vertex: b}
    - {at: 1h, link: [s, t]}
retrieval: {collector: [g], strategies: [full, optimal]}
noise: {rate: 0.02, protect: true, corrects: 0.04}
rates: {disk: 500MB/s, compute: 4GB/s}
expect:
  code: {l: 2, beta: 1, M: 6}
  af: {helper_symbols: 4}
  full: 16
