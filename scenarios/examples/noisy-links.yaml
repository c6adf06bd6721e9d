# Every link corrupts a tenth of each block, and a Reed-Solomon code on each hop
# undoes that for a quarter more bytes. Try --set noise.protect=false.
name: Repair over noisy links
source: Patra and Barg, "Node repair on connected graphs, Part II", Proposition VI.1
note: "Misprint: the proposition allows any rate below 1, but it needs a rate below 1/2."
topology: {kind: tree, arity: 2, depth: 2}
code: {family: atrahasis, n: 7, k: 5, d: 6}
data: {share_size: 24KiB, carry: all}
noise: {rate: 0.1}
repair: {failed: 0}
expect: {af: 30, ip: 24}
