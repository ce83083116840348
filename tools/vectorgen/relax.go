package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// relax takes whole vectors of float32, and uses no FMA.
func relax() {
	function("relax", "(flows, bounds, tails, heads []float32, step float32)")
	flows, bounds, tails, heads, n, i := base("flows"), base("bounds"), base("tails"), base("heads"), length("flows"), counter()
	step, zero := asm.YMM(), zeros(1)[0]
	asm.VBROADCASTSS(address(asm.Param("step")), step)
	in := func(array reg.Register) operand.Mem { return operand.Mem{Base: array, Index: i, Scale: 4} }
	load := func(array reg.Register) reg.VecVirtual {
		v := asm.YMM()
		asm.VMOVUPS(in(array), v)
		return v
	}
	loop("edges", i, n, 2*lanes, func() {
		tail, head, old, bound, flow := load(tails), load(heads), load(flows), load(bounds), asm.YMM()
		asm.VSUBPS(head, tail, flow)
		asm.VMULPS(step, flow, flow)
		asm.VADDPS(old, flow, flow)
		asm.VMINPS(bound, flow, flow)
		asm.VSUBPS(bound, zero, bound)
		asm.VMAXPS(bound, flow, flow)
		asm.VMOVUPS(flow, in(flows))
		asm.VSUBPS(old, flow, flow)
		asm.VSUBPS(flow, tail, tail)
		asm.VADDPS(flow, head, head)
		asm.VMOVUPS(tail, in(tails))
		asm.VMOVUPS(head, in(heads))
	})
	finish()
}
