package vector

// The two halves of a primal-dual step on a run of nodes and edges. Unlike the
// other kernels they give the same numbers on every processor: the conversions
// in their twins forbid an FMA.

// singles is how many float32 fill a vector.
const singles = 8

// StepFlows adds step * rates[i] * (tails[i] - heads[i]) to each flow, as far as
// ±bounds[i] allows.
func StepFlows(flows, bounds, rates, tails, heads []float32, step float32) {
	n, done := len(flows), 0
	bounds, rates = bounds[:n:len(bounds)], rates[:n:len(rates)]
	tails, heads = tails[:n:len(tails)], heads[:n:len(heads)]
	if hasAVX2 {
		stepFlowsAVX2(flows, bounds, rates, tails, heads, step)
		done = n - n%singles
	}
	for i := done; i < n; i++ {
		flow := flows[i] + float32(step*(rates[i]*(tails[i]-heads[i])))
		flows[i] = -min(-min(flow, bounds[i]), bounds[i])
	}
}

// StepValues moves each value, by the share step, towards its target plus its
// ease times its net inflow. The targets may be the values themselves.
func StepValues(values, targets, eases, in1, out1, in2, out2 []float32, step float32) {
	n, done := len(values), 0
	targets, in1, out1 = targets[:n:len(targets)], in1[:n:len(in1)], out1[:n:len(out1)]
	eases, in2, out2 = eases[:n:len(eases)], in2[:n:len(in2)], out2[:n:len(out2)]
	if hasAVX2 {
		stepValuesAVX2(values, targets, eases, in1, out1, in2, out2, step)
		done = n - n%singles
	}
	for i := done; i < n; i++ {
		inflow := float32(eases[i] * (in1[i] - out1[i] + in2[i] - out2[i]))
		values[i] += float32(step * (targets[i] - values[i] + inflow))
	}
}
