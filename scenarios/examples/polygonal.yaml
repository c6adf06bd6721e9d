# Any two shares have one symbol in common, so the collector needs C(k,2) = 10
# fewer symbols than k whole shares.
name: Retrieval of a polygonal code
source: Patra and Barg, "Node repair on connected graphs, Part II", Example V.1
note: "Misprint: the downloads l, l-1, ... end at l-k+1, not at 1."
topology: {kind: complete, n: 7}
code: {family: polygonal, n: 7, k: 5}
retrieval: {collector: [0, 1, 2, 3, 4]}
expect: {full: 30, optimal: 20}
