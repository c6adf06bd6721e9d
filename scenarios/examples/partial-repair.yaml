# Only one of the root's three symbols is lost, so a relay sends just that one.
name: Repair of one symbol of a share
source: Patra and Barg, "Node repair on connected graphs, Part II", Example VII.1
topology: {kind: tree, arity: 2, depth: 2}
code: {family: pm-msr, n: 7, k: 4, d: 6}
repair: {failed: 0, lost: [0]}
expect: {ip: 6}
