package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// addProduct adds a*b to hi, and the rounding errors of both steps to lo. It
// overwrites a.
func addProduct(hi, lo, a, b reg.VecVirtual) {
	product, sum, part, rest := asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM()
	asm.VMULPD(a, b, product)
	asm.VFMSUB213PD(product, b, a)
	asm.VADDPD(product, hi, sum)
	asm.VSUBPD(hi, sum, part)
	asm.VSUBPD(part, sum, rest)
	asm.VSUBPD(rest, hi, rest)
	asm.VSUBPD(part, product, part)
	asm.VADDPD(part, rest, rest)
	asm.VADDPD(rest, a, a)
	asm.VADDPD(a, lo, lo)
	asm.VMOVAPD(sum, hi)
}

// dotPrecisely leaves the lanes of hi, and then those of lo, in sums.
func dotPrecisely() {
	function("dotPrecisely", "(sums *[8]float64, a, b []float64)")
	a, b, i, pair := base("a"), base("b"), counter(), zeros(2)
	sweep("add", i, length("a"), func(w width) { addProduct(pair[0], pair[1], w.load(at(a, i, 0)), w.load(at(b, i, 0))) })
	sums := asm.Load(asm.Param("sums"), asm.GP64())
	asm.VMOVUPD(pair[0], operand.Mem{Base: sums})
	asm.VMOVUPD(pair[1], operand.Mem{Base: sums, Disp: 8 * lanes})
	finish()
}

func addScaledPrecisely() {
	function("addScaledPrecisely", "(hi, lo []float64, scale float64, xHi, xLo []float64)")
	his, los, xHi, xLo, scale, i := base("hi"), base("lo"), base("xHi"), base("xLo"), broadcast("scale"), counter()
	sweep("add", i, length("hi"), func(w width) {
		hi, lo := w.load(at(his, i, 0)), w.load(at(los, i, 0))
		asm.VFMADD231PD(w.read(at(xLo, i, 0)), scale, lo)
		addProduct(hi, lo, w.load(at(xHi, i, 0)), scale)
		w.store(hi, at(his, i, 0))
		w.store(lo, at(los, i, 0))
	})
	finish()
}
