//go:build !amd64 || purego

package vector

var hasAVX2 = false

// These are never called.
var (
	dotAVX2                func(a, b []float64) float64
	dotsAVX2               func(dst []float64, rows [][]float64, from int, x []float64)
	addScaledAVX2          func(dst []float64, scale float64, x []float64)
	addCombinationAVX2     func(dst, scales []float64, rows [][]float64, from int)
	rotateAVX2             func(dst, upper, lower []float64, cos, sin float64)
	addTileAVX2            func(tile []float64, stride int, scale float64, left, right []float64)
	stepFlowsAVX2          func(flows, bounds, rates, tails, heads []float32, step float32)
	stepValuesAVX2         func(values, targets, eases, in1, out1, in2, out2 []float32, step float32)
	dotPreciselyAVX2       func(sums *[8]float64, a, b []float64)
	addScaledPreciselyAVX2 func(hi, lo []float64, scale float64, xHi, xLo []float64)
)
