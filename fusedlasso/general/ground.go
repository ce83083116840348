package general

import (
	"math"
	"slices"
)

// The ground is every inactive variable as one group, on a graph without cycles.
//
// Most events are fusions and splits of inactive groups, which move no coefficient.
// Where nobody will read the events, the tracker need not know how the subgradients
// are shared out, only that they can be. Each variable may send lambda1 times its
// weight to 0, and the rest along edges. A connected part that must send more than
// that activates.
type ground struct {
	group
	tree     *forest
	gain     [][2]float64 // by node, for rising and for sinking: see worstPart
	gathered [][2]float64 // from a node's children; all 0 between passes
	inPart   []bool       // all false between uses
	pullSize float64      // see system.noise
}

// lump gathers the inactive groups into the ground, at lambda2 = 0, if that helps.
// The ground is visited at every event, so it does not suit groups that could sleep.
func (t *tracker) lump() {
	tree, ok := t.cuts.(*forest)
	if !ok || t.lambda1 == 0 || t.watch.canBeLenient() {
		return
	}
	n := len(t.groupOf)
	g := &ground{tree: tree, gain: make([][2]float64, n), gathered: make([][2]float64, n), inPart: make([]bool, n)}
	for k, f := range t.groupOf {
		if !f.active {
			t.flows[k].amount, t.groupOf[k], g.nodes = f.level*f.l1, &g.group, append(g.nodes, int32(k))
		}
	}
	slices.SortFunc(g.nodes, tree.byRank)
	for e, ends := range t.links.edges {
		if t.groupOf[ends[0]] == t.groupOf[ends[1]] {
			t.sign[e] = 0
		}
	}
	t.ground, t.groups = g, slices.DeleteFunc(t.groups, func(f *group) bool { return !f.active })
}

// push finds the pushes on the ground. There is no level to balance them.
func (g *ground) push(t *tracker, pullSize float64) {
	pulls, flows, borders, lag := t.system.pull(&g.group), t.flows, t.borders, g.lag
	for _, k := range g.nodes {
		o := &flows[k]
		o.amount, o.push = o.amount+lag*o.push, -borders[k].signed-pulls[k]
	}
	g.lag, g.pullSize = 0, pullSize
}

// activationTime finds the first part to activate by Dinkelbach's method, as a
// [network] finds a split.
func (g *ground) activationTime(t *tracker, next *candidate) {
	t.settle(&g.group)
	for next.step > 0 {
		part, sign := g.worstPart(t, next.step)
		step := g.room(t, part, sign).step()
		if part == nil || !t.precedes(step, 0, next) {
			return
		}
		*next = candidate{kind: Activate, step: step, group: &g.group, upper: part, sign: sign}
	}
}

// worstPart returns the connected part that is most overloaded after step, if any
// is. A node's gain is the greatest overload of a part that has it at the top.
func (g *ground) worstPart(t *tracker, step float64) (part []int32, sign float64) {
	now := 1.0
	if math.IsInf(step, 1) {
		now, step = 0, 1
	}
	lambda1, lambda2 := now*t.lambda1, now*t.lambda2+step
	worst, top, side := 0.0, -1, 0
	for i, k := range slices.Backward(g.nodes) {
		node, o, below := &g.tree.nodes[k], &t.flows[k], &g.gathered[k]
		outflow, allowance := now*o.amount+step*o.push, lambda1*t.l1[k]
		rise, sink, capacity := below[0]+(outflow-allowance), below[1]-(outflow+allowance), 0.0
		g.gain[k], *below = [2]float64{rise, sink}, [2]float64{}
		if node.weight > 0 && t.groupOf[node.parent] == &g.group {
			capacity = lambda2 * node.weight
			above := &g.gathered[node.parent]
			above[0], above[1] = above[0]+atLeast(rise, -capacity), above[1]+atLeast(sink, -capacity)
		}
		if rise-capacity > worst {
			worst, top, side = rise-capacity, i, 0
		}
		if sink-capacity > worst {
			worst, top, side = sink-capacity, i, 1
		}
	}
	if top < 0 {
		return nil, 0
	}
	part = t.links.reach(g.nodes[top], g.inPart, func(from int32, to link) bool {
		child := &g.tree.nodes[to.Node]
		return t.sign[to.Edge] == 0 && child.weight > 0 && child.parent == from && g.gain[to.Node][side] > -lambda2*child.weight
	})
	mark(g.inPart, part, false)
	return part, float64(1 - 2*side)
}

// atLeast is max without its care for NaN and -0, which slows a pass.
func atLeast(v, least float64) float64 {
	if v > least {
		return v
	}
	return least
}

// room is the slack of a part, before it activates with the given sign.
func (g *ground) room(t *tracker, part []int32, sign float64) slack {
	var total outflow
	var l1, cut float64
	mark(g.inPart, part, true)
	for _, k := range part {
		o := t.flows[k]
		total = total.plus(outflow{o.amount, o.push, math.Abs(o.amount), math.Abs(o.push) + t.borders[k].whole + g.pullSize*t.lengths[k]})
		l1 += t.l1[k]
		for _, to := range t.links.Of(k) {
			if t.sign[to.Edge] == 0 && !g.inPart[to.Node] {
				cut += t.links.weights[to.Edge]
			}
		}
	}
	mark(g.inPart, part, false)
	capacity := t.lambda1*l1 + t.lambda2*cut
	return slack{
		capacity - sign*total.amount, cut - sign*total.push,
		t.ties.tolerance * (capacity + total.amountScale), t.ties.tolerance * (cut + total.pushScale),
	}
}

// release takes a part out of the ground, as an inactive group at its threshold.
func (g *ground) release(t *tracker, part []int32, sign float64) *group {
	t.settle(&g.group)
	slices.SortFunc(part, g.tree.byRank)
	f := &group{nodes: part}
	g.hand(t, part, f, sign)
	g.nodes = slices.DeleteFunc(g.nodes, func(k int32) bool { return t.groupOf[k] == f })
	t.groups = append(t.groups, f)
	t.measure(f)
	return f
}

// absorb takes in a group that has just been deactivated from the given sign.
func (g *ground) absorb(t *tracker, f *group, sign float64) {
	t.settle(&g.group)
	g.hand(t, f.nodes, &g.group, sign)
	g.nodes = g.tree.join(g.nodes, f.nodes)
	t.groups = slices.DeleteFunc(t.groups, func(other *group) bool { return other == f })
}

// hand moves nodes into the ground or out of it, with their edges to it. Their
// flow to 0 is at capacity, and counts in their outflow only within the ground.
func (g *ground) hand(t *tracker, nodes []int32, to *group, sign float64) {
	toZero, order := sign*t.lambda1, int8(0)
	if to != &g.group {
		toZero, order = -toZero, int8(sign)
	}
	for _, k := range nodes {
		t.groupOf[k] = to
		t.flows[k].amount += toZero * t.l1[k]
	}
	for _, k := range nodes {
		for _, l := range t.links.Of(k) {
			if sign := order * direction(k, l); t.groupOf[l.Node] == &g.group && t.sign[l.Edge] != sign {
				t.setSign(l.Edge, sign)
			}
		}
	}
}
