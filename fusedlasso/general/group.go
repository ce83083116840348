package general

// A group is a connected set of fused variables. An active one moves its common
// coefficient. An inactive one has the coefficient 0, and moves the subgradient
// s of the L1 penalty instead.
type group struct {
	level   float64 // the coefficient if active, lambda1*s if not
	slope   float64 // of the level
	heading float64 // see turn
	sign    float64 // of an active group's coefficient; 0 where no L1 penalty makes it matter

	levelNoise, slopeNoise float64 // what rounding could explain

	active  bool
	asleep  bool // see watch
	altered bool // its boundary and drive are out of date
	stale   bool // its pushes are out of date
	cleared bool // safe is up to date

	lag  float64 // the time since its outflows were last moved along their pushes
	safe float64 // a time within which it will not split

	nodes     []int32 // in the order of the cutFinder
	length    float64 // root of the summed squared lengths of its columns
	l1        float64 // the sum of their L1 weights
	boundary  float64 // the paper's b: the signed weight of the edges that leave the group
	drive     float64 // minus the slope of the penalties' gradient
	pushScale float64 // if inactive, the size of the terms that slope was summed from
	changed   int     // the tracker's count of changes when it last changed

	// These belong to the system, and to the leeway.
	slot    int     // where the system has it
	counted float64 // its drive, as the system has summed it
	pulled  int     // the last solve for which the pulls of its nodes were computed
	profile *profile
}

func (f *group) size() float64 { return float64(len(f.nodes)) }

// drift moves f along its slope. Its outflows follow when they are next needed.
func (f *group) drift(step float64) {
	f.level += step * f.slope
	f.heading, f.lag, f.safe = 0, f.lag+step, f.safe-step
}

// A state is what an edge or a node is in an arrangement of the groups. For an
// edge it is its sign; so it is for a node, where 0 means inactive.
type state = int8

// unsigned is the state of a node that is active with no sign.
const unsigned state = 2

func (f *group) state() state {
	if f.active && f.sign == 0 {
		return unsigned
	}
	return state(f.sign)
}

// outflow is what a node, or a part of a group, must send to the rest of its group
// for the subgradient equations to hold.
type outflow struct {
	amount float64 // the sum of the paper's tau over its edges within the group
	push   float64 // the slope of amount

	amountScale, pushScale float64 // the sizes of the terms that they were summed from
}

func (o outflow) plus(other outflow) outflow {
	return outflow{o.amount + other.amount, o.push + other.push, o.amountScale + other.amountScale, o.pushScale + other.pushScale}
}

// A border is the weight of a node's edges to other groups.
type border struct{ signed, whole float64 }
