package graphfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var listSamples = []sample{
	{"SNAP", "s.txt", "# Nodes: 3 Edges: 4\n# FromNodeId\tToNodeId\n10\t9\n9\t10\n-1\t9\n", "-1 9 10 | -1-9 9-10", []string{"both directions"}},
	{"huge integers", "h.txt", "100000000000000000002 100000000000000000001\n", "100000000000000000001 100000000000000000002 | 100000000000000000001-100000000000000000002", nil},
	{"first mention", "m.txt", "10 9\n9 x\n", "10 9 x | 10-9 9-x", nil},
	{"Rocketfuel", "r.txt", "San+Jose,+CA1 London2 2.5\nLondon2 Paris,+France3 1\n", "San+Jose,+CA1 London2 Paris,+France3 | San+Jose,+CA1-London2 London2-Paris,+France3", []string{"are not read"}},
	{"CAIDA", "c.txt", "# source:topology|BGP\n1|2|-1|bgp\n2|3|0|mlp\n", "1 2 3 | 1-2 2-3", []string{"are not read"}},
	{"Matrix Market", "m.txt", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "1 2 3 | 1-2 2-3", nil},
	{"NetworkX", "n.txt", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {'note': 'a, b: c', 'bandwidth_gbps': np.float64(2.5), 'p': {'bw': 1}, \"delay\": '3ms'}\n",
		"(0, 0) (0, 1) (1, 1) | (0, 0)-(0, 1) (0, 1)-(1, 1):2.5e+09/0.003", nil},
	{"NetworkX with commas", "n.csv", "a,b,{'bw': '1G', 'w': 2}\nb,c,{}\n", "a b c | a-b:1e+09 b-c", nil},
	{"units without a header", "u.txt", "a  b 10 Gbit/s 2ms # fast\n\nb\tc latency=1us\n'c' \"New York\"\n", "a b c New York | a-b:1e+10/0.002 b-c/1e-06 c-New York", nil},
	{"arrows", "a.txt", "New York -> Boston\nBoston -> Salem\n", "New York Boston Salem | New York-Boston Boston-Salem", nil},
	{"spaces in names", "s.csv", "New York, Boston\nNew York, Los Angeles\n", "New York Boston Los Angeles | New York-Boston New York-Los Angeles", nil},
	{"a German spreadsheet", "g.csv", "Netzplan, Stand 2024;;;\n;;;\nLatency [ms];Nach;Von;Bandwidth (Gbit/s)\n0,5;K\xf6ln;Bonn;2,5\n1,250;Ulm;K\xf6ln;\n;;;\n",
		"Bonn Köln Ulm | Bonn-Köln:2.5e+09/0.0005 Köln-Ulm/0.00125", []string{"Windows-1252", "as a title", `"1,250" as a decimal point`}},
	{"thousands by points", "t.csv", "from;to;mbps\na;b;1.000\nb;c;2,5\n", "a b c | a-b:1e+09 b-c:2.5e+06", []string{"as thousands"}},
	{"thousands by commas", "t.csv", "from,to,mbps\na,b,\"1,000\"\nb,c,2.5\n", "a b c | a-b:1e+09 b-c:2.5e+06", []string{"as thousands"}},
	{"a title and no header", "t.csv", "Link report\t\n\t\na\tb\nb\tc\n", "a b c | a-b b-c", []string{"as a title"}},
	{"tabs and spaces", "t.txt", "0 1\n1\t2\n2\t3\n", "0 1 2 3 | 0-1 1-2 2-3", nil},
	{"a title with from and to", "t.txt", "Links from east to west\nsrc dst\n1 2\n", "1 2 | 1-2", []string{"as a title"}},
	{"sep", "s.csv", "sep=~\na,1~b\nb~c\n", "a,1 b c | a,1-b b-c", nil},
	{"pandas", "p.csv", ",source,target,weight,speed\n0,1,2,7,N/A\n1,2,3,7,0\n", "1 2 3 | 1-2 2-3", []string{"gets the default speed"}},
	{"Gephi", "g.csv", "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Undirected,0,,,1\n", "1 2 | 1-2", nil},
	{"quotes", "q.csv", "\"from\",\"to\"\n\"a, \"\"x\"\"\",\"b\nc\"\n\"#1\",5\" disk\n", "a, \"x\" b\nc #1 5\" disk | a, \"x\"-b\nc #1-5\" disk", nil},
	{"a cable list", "c.csv", "Device A,Rack A,Device B,Rack B,Role B,Speed\ndb1,r1,tor,r1,Access Switch,25G\ndb2,r1,tor,r2,,25G\n",
		"db1@r1 tor@r1* db2@r1 | db1-tor:2.5e+10 tor-db2:2.5e+10", []string{"read as a header", "kept the first value"}},
	{"unknown names above numbers", "u.csv", "left,right\n1,2\n2,3\n", "1 2 3 | 1-2 2-3", []string{"read as a header"}},
	{"unknown names with a speed", "u.csv", "Router,Peer,Mbps\nx,y,100\n", "x y | x-y:1e+08", []string{"read as a header"}},
	{"node1 as a header", "n.csv", "node1,node2\nparis,rome\n", "paris rome | paris-rome", []string{"read as a header"}},
	{"node1 as a vertex", "n.csv", "node1,node2\nnode2,node3\n", "node1 node2 node3 | node1-node2 node2-node3", nil},
	{"a and b as vertices", "n.csv", "a,b\nc,d\n", "a b c d | a-b c-d", []string{"touches no other"}},
	{"a header in a comment", "c.txt", "# u v latency_us\n0 1 5\n", "0 1 | 0-1/5e-06", nil},
	{"two files joined", "j.csv", "source,target\nParis,x\nsource,target\nx,paris\n", "Paris x paris | Paris-x x-paris", []string{"repeat of the header", "read as two vertices"}},
}

func BenchmarkEdgeListOfThreeMillionLines(b *testing.B) {
	var text strings.Builder
	r := rand.New(rand.NewPCG(1, 2))
	for range 3_000_000 {
		fmt.Fprintf(&text, "%d\t%d\n", r.IntN(1_000_000), r.IntN(1_000_000))
	}
	b.ReportAllocs()
	for b.Loop() {
		_, _, err := read("big.txt", text.String())
		require.NoError(b, err)
	}
}
