// Vectorgen writes the AVX2 kernels of internal/vector. It is a module of its
// own, so that users never download avo.
//
//	go generate ./internal/vector
//
// No kernel refers to a global, since that clobbers R15 in a Go plugin.
package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes       = 4  // numbers in a vector register
	sliceHeader = 24 // bytes
)

func main() {
	asm.ConstraintExpr("!purego")
	dot()
	dots()
	addScaled()
	addCombination()
	rotate()
	addTile()
	dotPrecisely()
	addScaledPrecisely()
	stepFlows()
	stepValues()
	asm.Generate()
}

func function(name, signature string) {
	asm.TEXT(name+"AVX2", asm.NOSPLIT, "func"+signature)
	asm.Pragma("noescape")
}

func finish() {
	asm.VZEROUPPER()
	asm.RET()
}

func base(name string) reg.Register   { return asm.Load(asm.Param(name).Base(), asm.GP64()) }
func length(name string) reg.Register { return asm.Load(asm.Param(name).Len(), asm.GP64()) }

// broadcast fills a register with a parameter.
func broadcast(name string) reg.VecVirtual {
	v := asm.YMM()
	asm.VBROADCASTSD(address(asm.Param(name)), v)
	return v
}

// address stands in for avo's Load and Store of a float. Those use SSE, which
// stalls some processors when it is mixed with AVX.
func address(c gotypes.Component) operand.Mem {
	resolved, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

func zeros(n int) []reg.VecVirtual {
	registers := make([]reg.VecVirtual, n)
	for i := range registers {
		registers[i] = asm.YMM()
		asm.VXORPD(registers[i], registers[i], registers[i])
	}
	return registers
}

func counter() reg.Register {
	i := asm.GP64()
	asm.XORQ(i, i)
	return i
}

// at addresses element i + offset of an array of float64.
func at(array, i reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: array, Index: i, Scale: 8, Disp: 8 * offset}
}

// loop runs body while i + step <= n, adding step to i each time.
func loop(label string, i, n reg.Register, step int, body func()) {
	last := asm.GP64()
	asm.LEAQ(operand.Mem{Base: n, Disp: -step}, last)
	asm.CMPQ(i, last)
	asm.JG(operand.LabelRef(label + "Done"))
	asm.Label(label)
	body()
	asm.ADDQ(operand.U8(step), i)
	asm.CMPQ(i, last)
	asm.JLE(operand.LabelRef(label))
	asm.Label(label + "Done")
}

// A width is the number of elements that a step handles: all lanes, or one. A
// single element is loaded with zeros beside it, so one body serves both.
type width int

func (w width) load(m operand.Mem) reg.VecVirtual {
	v := asm.YMM()
	if w == lanes {
		asm.VMOVUPD(m, v)
	} else {
		asm.VMOVSD(m, v.AsX())
	}
	return v
}

// read returns an operand with the elements at m.
func (w width) read(m operand.Mem) operand.Op {
	if w == lanes {
		return m
	}
	return w.load(m)
}

func (w width) store(v reg.VecVirtual, m operand.Mem) {
	if w == lanes {
		asm.VMOVUPD(v, m)
	} else {
		asm.VMOVSD(v.AsX(), m)
	}
}

// sweep runs body on the elements from i to n: in whole vectors, then singly.
func sweep(label string, i, n reg.Register, body func(w width)) {
	loop(label+"Vectors", i, n, lanes, func() { body(lanes) })
	loop(label+"Singles", i, n, 1, func() { body(1) })
}
