package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These kernels take only whole vectors of float32, and use no FMA.

func single(array, i reg.Register) operand.Mem { return operand.Mem{Base: array, Index: i, Scale: 4} }

func loadSingles(array, i reg.Register) reg.VecVirtual {
	v := asm.YMM()
	asm.VMOVUPS(single(array, i), v)
	return v
}

func broadcastSingle(name string) reg.VecVirtual {
	v := asm.YMM()
	asm.VBROADCASTSS(address(asm.Param(name)), v)
	return v
}

func stepFlows() {
	function("stepFlows", "(flows, bounds, rates, tails, heads []float32, step float32)")
	flows, bounds, tails, heads, n, i := base("flows"), base("bounds"), base("tails"), base("heads"), length("flows"), counter()
	rates := base("rates")
	step, zero := broadcastSingle("step"), zeros(1)[0]
	loop("edges", i, n, 2*lanes, func() {
		flow, bound := loadSingles(tails, i), loadSingles(bounds, i)
		asm.VSUBPS(single(heads, i), flow, flow)
		asm.VMULPS(single(rates, i), flow, flow)
		asm.VMULPS(step, flow, flow)
		asm.VADDPS(single(flows, i), flow, flow)
		asm.VMINPS(bound, flow, flow)
		asm.VSUBPS(bound, zero, bound)
		asm.VMAXPS(bound, flow, flow)
		asm.VMOVUPS(flow, single(flows, i))
	})
	finish()
}

func stepValues() {
	function("stepValues", "(values, targets, eases, in1, out1, in2, out2 []float32, step float32)")
	values, targets, eases, n, i := base("values"), base("targets"), base("eases"), length("values"), counter()
	in1, out1, in2, out2, step := base("in1"), base("out1"), base("in2"), base("out2"), broadcastSingle("step")
	loop("nodes", i, n, 2*lanes, func() {
		value, excess, inflow := loadSingles(values, i), loadSingles(targets, i), loadSingles(in1, i)
		asm.VSUBPS(single(out1, i), inflow, inflow)
		asm.VADDPS(single(in2, i), inflow, inflow)
		asm.VSUBPS(single(out2, i), inflow, inflow)
		asm.VMULPS(single(eases, i), inflow, inflow)
		asm.VSUBPS(value, excess, excess)
		asm.VADDPS(inflow, excess, excess)
		asm.VMULPS(step, excess, excess)
		asm.VADDPS(excess, value, value)
		asm.VMOVUPS(value, single(values, i))
	})
	finish()
}
