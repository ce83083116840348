package graph

// A course is the line that a set of nodes follows while it is fused:
//
//	b(λ2) = anchor + offset - λ2·pull/weight.
//
// Its mean is held as the value of its heaviest node plus an offset, so that
// means subtract accurately however large the data or uneven the weights.
type course struct {
	anchorWeight   float64
	weight         float64 // Σ w over the nodes
	pull           float64 // Σ c·sign(b - neighbour's b) over the edges that leave
	anchor, offset float64
	drop           float64 // pull/weight
	reach          float64 // Σ c/weight over those edges: the size that drop is rounded to
}

// above returns how far the mean of c lies above that of other.
func (c *course) above(other *course) float64 {
	return (c.anchor - other.anchor) + (c.offset - other.offset)
}

// absorb makes c the mean of both sets. Its slope is stale until setSlope.
func (c *course) absorb(other course) {
	if other.anchorWeight > c.anchorWeight {
		*c, other = other, *c
	}
	c.weight += other.weight
	c.offset += other.above(c) * (other.weight / c.weight)
}

func (c *course) setSlope(pull, capacity float64) {
	c.pull, c.drop, c.reach = pull, pull/c.weight, capacity/c.weight
}

// meanOf returns a level course through the weighted mean of the nodes.
func (p *problem) meanOf(nodes []int32) course {
	var c course
	for _, v := range nodes {
		if w := p.nodeWeight(v); w > c.anchorWeight {
			c.anchor, c.anchorWeight = p.y[v], w
		}
	}
	for _, v := range nodes {
		w := p.nodeWeight(v)
		c.weight += w
		c.offset += w * (p.y[v] - c.anchor)
	}
	c.offset /= c.weight
	return c
}

// A border is an edge that leaves a group.
type border struct {
	inner, outer, edge int32
	pull               float64 // the edge's weight, negative if the outer node is higher
}

// A group is one of the paper's sets of fused variables.
type group struct {
	course
	nodes   []int32 // empty if this slot is free
	borders []border

	hit       float64 // the hitting time, as of the last look at the neighbours
	violation float64 // the group is known to hold together until then
	cut       []int32 // if not empty, the nodes that leave at the violation time
	cutRises  bool

	label    int32 // its name in the path's steps
	lastStep int32 // the step that made it
	awake    bool
	stale    bool // it has fused since its borders were pruned
}
