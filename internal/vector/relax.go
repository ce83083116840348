package vector

// RelaxWidth is how many edges [Relax] takes at once.
const RelaxWidth = 8

// Relax adds step * (tails[i] - heads[i]) to each flow, as far as ±bounds[i]
// allows, and moves that much from the tail to the head. Tails and heads may
// overlap if they start at least RelaxWidth apart. It gives the same numbers on
// every processor.
func Relax(flows, bounds, tails, heads []float32, step float32) {
	n, done := len(flows), 0
	bounds, tails, heads = bounds[:n:len(bounds)], tails[:n:len(tails)], heads[:n:len(heads)]
	if hasAVX2 {
		relaxAVX2(flows, bounds, tails, heads, step)
		done = n - n%RelaxWidth
	}
	for i := done; i < n; i++ {
		flow := flows[i] + float32(step*(tails[i]-heads[i])) // the conversion forbids an FMA
		flow = -min(-min(flow, bounds[i]), bounds[i])
		moved := flow - flows[i]
		flows[i], tails[i], heads[i] = flow, tails[i]-moved, heads[i]+moved
	}
}
