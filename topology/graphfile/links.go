package graphfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/regensim/regensim/internal/prose"
	"github.com/regensim/regensim/internal/units"
	"github.com/regensim/regensim/topology"
)

// link is one line of an edge list, or one edge of another format.
type link struct {
	from, to int32 // names, until addLinks makes them vertices
	quality  int32 // an index in draft.qualities
	way      way
}

// way says whether a link has a direction.
type way int8

const (
	asGraph way = iota // as draft.directed says
	undirected
	forward
	backward // directed, with its ends swapped to put the lower first
)

// quality is what a link's attributes say. A bare quantity is in bits a second
// or milliseconds until the whole file is read and may have named another unit.
type quality struct {
	topology.Link
	bareSpeed, bareLatency bool
}

// connect adds the link that a has the ends of.
func (d *draft) connect(a attributes, line int) error {
	source, target := a.get(sourceField), a.get(targetField)
	if source.text == "" || target.text == "" {
		return d.errorf(line, "an edge lacks its source or its target; give it both")
	}
	_, _, err := d.connectNames(source.text, target.text, a, line)
	return err
}

func (d *draft) connectNames(source, target string, a attributes, line int) (from, to int32, err error) {
	if from, err = d.mention(source, line); err != nil {
		return 0, 0, err
	}
	if to, err = d.mention(target, line); err != nil {
		return 0, 0, err
	}
	return from, to, d.join(from, to, a, line)
}

// join adds a link between two names.
func (d *draft) join(from, to int32, a attributes, line int) error {
	if err := d.checkLinks(line, len(d.links)+1); err != nil {
		return err
	}
	l := link{from: from, to: to}
	if len(a) > 0 {
		q, err := d.quality(a)
		if err != nil {
			return err
		}
		if q != (quality{}) {
			if q != d.qualities[len(d.qualities)-1] {
				d.qualities = append(d.qualities, q)
			}
			l.quality = int32(len(d.qualities) - 1)
		}
		if directed := a.get(directedField).text; isTrue(directed) {
			l.way = forward
		} else if directed != "" {
			l.way = undirected
		}
	}
	d.links = append(d.links, l)
	return nil
}

func (d *draft) quality(a attributes) (q quality, err error) {
	if v := a.get(speedField); v.text != "" {
		if q.Bandwidth, q.bareSpeed, err = d.speed(v, a.get(speedUnitField)); err != nil {
			return q, d.errorf(v.line, "%s: %w", v.word, err)
		}
	}
	if v := a.get(latencyField); v.text != "" {
		text := withUnit(v, a.get(latencyUnitField))
		if q.bareLatency = bare(text); q.bareLatency {
			text += " ms"
		}
		if q.Latency, err = units.Duration(text); err != nil {
			return q, d.errorf(v.line, "%s: %w", v.word, err)
		}
		q.HasLatency = true
	}
	if v := a.get(defaultLinksField); v.text != "" {
		if q.Cables, err = strconv.Atoi(v.text); err != nil || q.Cables < 0 || q.Cables > d.maxLinks {
			return q, d.errorf(v.line, "%s is %s; it must be a whole number from 0 to %d", v.word, quoted(v.text), d.maxLinks)
		}
	}
	return q, nil
}

// withUnit completes a quantity with the unit that its name or its link gives.
func withUnit(v, unit value) string {
	if given := cmp.Or(v.unit, unit.text); given != "" && bare(v.text) {
		return v.text + " " + given
	}
	return v.text
}

func (d *draft) speed(v, unit value) (rate float64, isBare bool, err error) {
	text := withUnit(v, unit)
	if v.loose {
		// "10G" or "5 m" on a drawing might be anything, but "10 Gbps" is a speed.
		if !strings.ContainsAny(text, "bB") || !isRate(text) {
			return 0, false, nil
		}
		d.note(v.line, "read %s as the link's speed", v.word+" "+quoted(v.text))
	}
	if rate, err = units.Rate(text); err == nil {
		return rate, bare(text), nil
	}
	x, notNumber := units.Number(v.text)
	// The Topology Zoo's LinkSpeed is free text, such as "<10" or "34-45".
	if notNumber == nil && x == 0 || v.word == "LinkSpeed" && unit.text != "" {
		d.note(v.line, "a link with %s gets the default speed", v.word+" "+quoted(v.text))
		return 0, false, nil
	}
	return 0, false, err
}

// applyUnits scales bare quantities by the graph's own units, or says which
// unit they were taken in.
func (d *draft) applyUnits() (err error) {
	speedScale, latencyScale := 1.0, 1.0
	if i := slices.IndexFunc(d.qualities, func(q quality) bool { return q.bareSpeed }); i >= 0 {
		unit := d.whole.get(speedUnitField)
		if unit.text == "" {
			d.notef(0, "speeds without a unit are read as bits a second (the first is %s); for another unit write 10Gbps, or name the attribute like bandwidth_gbps",
				units.FormatRate(d.qualities[i].Bandwidth))
		} else if speedScale, err = units.Rate("8 " + unit.text); err != nil {
			return d.errorf(unit.line, "%s: %w", unit.word, err)
		}
	}
	if slices.ContainsFunc(d.qualities, func(q quality) bool { return q.bareLatency && q.Latency != 0 }) {
		unit := d.whole.get(latencyUnitField)
		if unit.text == "" {
			d.notef(0, "latencies without a unit are read as milliseconds; for another unit write 50us, or name the attribute like latency_s")
		} else if latencyScale, err = units.Duration("1000 " + unit.text); err != nil {
			return d.errorf(unit.line, "%s: %w", unit.word, err)
		}
	}
	for i := range d.qualities {
		q := &d.qualities[i]
		if q.bareSpeed {
			q.Bandwidth *= speedScale
		}
		if q.bareLatency {
			q.Latency *= latencyScale
		}
	}
	return nil
}

// addLinks gives b the links, and notes what was merged or dropped. index
// holds the vertex of each name.
func (d *draft) addLinks(b *topology.Builder, index []int32) error {
	if err := d.applyUnits(); err != nil {
		return err
	}
	links := d.orient(index)
	b.Grow(len(links))
	d.noteMissingSpeeds(links)
	// Among the links of one pair, each direction has its fastest first.
	slices.SortFunc(links, func(x, y link) int {
		if x.from != y.from {
			return int(x.from - y.from)
		}
		if x.to != y.to {
			return int(x.to - y.to)
		}
		return cmp.Or(cmp.Compare(x.way, y.way),
			cmp.Compare(d.qualities[y.quality].Bandwidth, d.qualities[x.quality].Bandwidth), cmp.Compare(x.quality, y.quality))
	})
	var parallel, twoWay, unequal int
	for len(links) > 0 {
		from, to := links[0].from, links[0].to
		var ways [backward + 1]int
		n := 0
		for ; n < len(links) && links[n].from == from && links[n].to == to; n++ {
			ways[links[n].way]++
		}
		back := n - ways[backward]
		pairs := min(ways[forward], ways[backward])
		for i, l := range links[:n] {
			if i >= back && i < back+pairs {
				continue // it went with its forward direction
			}
			q := d.qualities[l.quality].Link
			if j := i - ways[undirected]; j >= 0 && j < pairs {
				var differ bool
				if q, differ = worse(q, d.qualities[links[back+j].quality].Link); differ {
					unequal++
				}
			}
			b.AddEdge(int(from), int(to), q)
		}
		parallel, twoWay, links = parallel+n-pairs-1, twoWay+pairs, links[n:]
	}
	if twoWay > 0 {
		d.notef(0, "%s listed in both directions: the two count as one link", prose.Count(twoWay, "link is", "links are"))
	}
	if unequal > 0 {
		d.notef(0, "%s by direction: took the lower speed and the higher latency", prose.Count(unequal, "link differs", "links differ"))
	}
	if parallel > 0 {
		d.notef(0, "merged %s, adding up the capacity", prose.Count(parallel, "parallel link", "parallel links"))
	}
	return nil
}

// noteMissingSpeeds points out a file that gives some speeds and not others.
func (d *draft) noteMissingSpeeds(links []link) {
	missing := 0
	for _, l := range links {
		missing += count(d.qualities[l.quality].Bandwidth == 0)
	}
	if missing > 0 && missing < len(links) {
		d.notef(0, "the file gives no speed for %d of its %d links, so the default applies there", missing, len(links))
	}
}

// orient turns the ends of the links into vertices, the lower first, and drops
// self-loops.
func (d *draft) orient(index []int32) []link {
	links := d.links[:0]
	for _, l := range d.links {
		if index[l.from] == index[l.to] {
			d.note(0, "dropped the self-loop at %s", quoted(d.names[l.from].text))
			continue
		}
		l.from, l.to = index[l.from], index[l.to]
		if l.way == asGraph {
			l.way = undirected
			if d.directed {
				l.way = forward
			}
		}
		if l.from > l.to {
			l.from, l.to = l.to, l.from
			if l.way == forward {
				l.way = backward
			}
		}
		links = append(links, l)
	}
	return links
}

// worse joins the two directions of a link, and reports whether they disagree.
func worse(a, b topology.Link) (topology.Link, bool) {
	differ := a.HasLatency && b.HasLatency && a.Latency != b.Latency
	a.Latency, a.HasLatency = max(a.Latency, b.Latency), a.HasLatency || b.HasLatency
	if a.Bandwidth != 0 && b.Bandwidth != 0 {
		differ = differ || a.Bandwidth != b.Bandwidth
		a.Bandwidth = min(a.Bandwidth, b.Bandwidth)
	} else {
		a.Bandwidth = max(a.Bandwidth, b.Bandwidth)
	}
	a.Cables = max(a.Cables, b.Cables)
	return a, differ
}
