package topology

// Cost adds up perLink over every link of the tree's routes. Its argument is the
// number of helpers behind the link.
func (t *Tree) Cost(perLink func(helpers int) int) int64 {
	behind := make([]int32, len(t.Nodes))
	var total int64
	for i := len(t.Nodes) - 1; i > 0; i-- {
		n := &t.Nodes[i]
		if n.Helper >= 0 {
			behind[i]++
		}
		behind[n.Parent] += behind[i]
		total += int64(len(n.Route)) * int64(perLink(int(behind[i])))
	}
	return total
}
