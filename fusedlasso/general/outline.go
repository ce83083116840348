package general

import "slices"

// An outline stands in for the coefficients where there are far more groups than
// rows. Listing them at every knot would take memory in the square of the columns.
// But each follows from the misfit X b - y, which has an element for each row:
//
//	level = -(column'misfit + lambda2 boundary + lambda1 weight sign) / (ridge size)
//
// So a segment holds the misfit, and a log of changes gives its groups. The sums
// here are never fused, so a stored path reads the same on every processor.
type outline struct {
	*terms
	links   *links
	ridge   float64
	columns [][]float64 // as in wide
	log     []change

	lambda1 float64
	isLasso bool // time is -lambda1
}

// A change gives a state to an edge or, numbered after those, a node.
type change = int32

func newChange(index int, to state) change { return int32(index)<<2 | int32(to+1) }

func apply(states []state, c change) (index int) {
	states[c>>2] = state(c&3) - 1
	return int(c >> 2)
}

func (o *outline) newStates() []state { return make([]state, len(o.links.edges)+o.links.nodes) }

// An outlined group has what it takes to compute its level.
type outlinedGroup struct {
	nodes            []int32
	column           []float64
	state            state
	boundary, weight float64
}

// gather makes f the group of node k, whose nodes it marks in seen.
func (o *outline) gather(f *outlinedGroup, k int32, states []state, seen []bool) {
	nodes := o.links.reach(k, seen, func(_ int32, to link) bool { return states[to.Edge] == 0 })
	slices.Sort(nodes)
	*f = outlinedGroup{nodes: nodes, column: resize(f.column, len(o.columns[k])-len(o.covariates)), state: states[len(o.links.edges)+int(nodes[0])]}
	if f.state == 0 {
		return
	}
	clear(f.column)
	for _, j := range nodes {
		for i, v := range o.columns[j][:len(f.column)] {
			f.column[i] += v
		}
		border, _ := o.links.border(j, states)
		f.boundary, f.weight = f.boundary+border, f.weight+o.l1[j]
	}
}

func (o *outline) level(f *outlinedGroup, misfit []float64, time float64) float64 {
	if place, ok := o.covariate(int(f.nodes[0])); ok {
		return 0 - misfit[len(f.column)+place]
	}
	if f.state == 0 {
		return 0
	}
	lambda1, lambda2, sign := o.lambda1, time, float64(f.state%unsigned)
	if o.isLasso {
		lambda1, lambda2 = -time, 0
	}
	sum := float64(lambda1*sign*f.weight) + float64(lambda2*f.boundary)
	for i, v := range f.column {
		sum += float64(v * misfit[i])
	}
	if level := (0 - sum) / (o.ridge * float64(len(f.nodes))); level*sign >= 0 {
		return level
	}
	return 0
}

// coefficients returns them at a time within an outlined segment, in O(n p).
func (o *outline) coefficients(s *segment, fraction, time float64) []float64 {
	states, misfit := o.newStates(), make([]float64, len(s.values))
	for _, c := range o.log[:s.logged] {
		apply(states, c)
	}
	for i := range misfit {
		misfit[i] = s.value(i, fraction)
	}
	var f outlinedGroup
	beta, seen := make([]float64, o.links.nodes), make([]bool, o.links.nodes)
	for k := range beta {
		if !seen[k] {
			o.gather(&f, int32(k), states, seen)
			level := o.level(&f, misfit, time)
			for _, j := range f.nodes {
				beta[j] = level
			}
		}
	}
	o.restoreOrder(beta, states)
	return beta
}

// restoreOrder levels the neighbours that touch and that rounding has put in the
// wrong order, by raising the one that should be above.
func (o *outline) restoreOrder(beta []float64, states []state) {
	var raised []int32
	raise := func(k int32) {
		for _, to := range o.links.Of(k) {
			if states[to.Edge]*direction(k, to) <= 0 && beta[to.Node] < beta[k] {
				beta[to.Node], raised = beta[k], append(raised, to.Node)
			}
		}
	}
	for k := range beta {
		raise(int32(k))
	}
	for i := 0; i < len(raised); i++ {
		raise(raised[i])
	}
}

// trace writes one coefficient at the start of each outlined segment.
func (o *outline) trace(values []float64, column int, segments []segment, knots []float64) {
	var f outlinedGroup
	states, inside, done := o.newStates(), make([]bool, o.links.nodes), 0
	for i := range segments {
		s := &segments[i]
		if s.logged == 0 {
			continue
		}
		altered := f.nodes == nil
		for ; done < s.logged; done++ {
			if index, edges := apply(states, o.log[done]), o.links.edges; index < len(edges) {
				altered = altered || inside[edges[index][0]] || inside[edges[index][1]]
			} else {
				altered = altered || inside[index-len(edges)]
			}
		}
		if altered {
			mark(inside, f.nodes, false)
			o.gather(&f, int32(column), states, inside)
		}
		values[i] = o.level(&f, s.values, knots[i])
	}
}
