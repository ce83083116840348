package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func dot() {
	function("dot", "(a, b []float64) float64")
	a, b, n, i, sums := base("a"), base("b"), length("a"), counter(), zeros(4)
	loop("blocks", i, n, len(sums)*lanes, func() {
		for j, sum := range sums {
			asm.VFMADD231PD(at(b, i, j*lanes), width(lanes).load(at(a, i, j*lanes)), sum)
		}
	})
	sweep("rest", i, n, func(w width) { asm.VFMADD231PD(w.read(at(b, i, 0)), w.load(at(a, i, 0)), sums[0]) })
	asm.VADDPD(sums[1], sums[2], sums[2])
	asm.VADDPD(sums[3], sums[0], sums[0])
	asm.VADDPD(sums[2], sums[0], sums[0])
	sum, high := sums[0].AsX(), asm.XMM()
	asm.VEXTRACTF128(operand.U8(1), sums[0], high)
	asm.VADDPD(high, sum, sum)
	asm.VHADDPD(sum, sum, sum)
	asm.VMOVSD(sum, address(asm.ReturnIndex(0)))
	finish()
}

// nextRows returns pointers to element from of the next count rows, and moves
// headers past them.
func nextRows(headers reg.Register, count int) []reg.Register {
	rows, from := make([]reg.Register, count), asm.Load(asm.Param("from"), asm.GP64())
	for j := range rows {
		rows[j] = asm.GP64()
		asm.MOVQ(operand.Mem{Base: headers, Disp: j * sliceHeader}, rows[j])
		asm.LEAQ(at(rows[j], from, 0), rows[j])
	}
	asm.ADDQ(operand.U8(count*sliceHeader), headers)
	return rows
}

// dots sums every row in the same order, however the rows fall into fours.
func dots() {
	function("dots", "(dst []float64, rows [][]float64, from int, x []float64)")
	dst, headers, count, x, n, row := base("dst"), base("rows"), length("rows"), base("x"), length("x"), counter()
	for _, group := range []int{lanes, 1} {
		label := fmt.Sprint("rows", group)
		loop(label, row, count, group, func() {
			rows, i, even, odd := nextRows(headers, group), counter(), zeros(group), zeros(group)
			step := func(w width, sums []reg.VecVirtual, offset int) {
				v := w.load(at(x, i, offset))
				for j, sum := range sums {
					asm.VFMADD231PD(w.read(at(rows[j], i, offset)), v, sum)
				}
			}
			loop(label+"Pairs", i, n, 2*lanes, func() {
				step(lanes, even, 0)
				step(lanes, odd, lanes)
			})
			sweep(label, i, n, func(w width) { step(w, even, 0) })
			for j, sum := range even {
				asm.VADDPD(odd[j], sum, sum)
			}
			width(group).store(totals(even[0], even[1%group], even[2%group], even[3%group]), at(dst, row, 0))
		})
	}
	finish()
}

// totals returns the sums of the lanes of four registers.
func totals(a, b, c, d reg.VecVirtual) reg.VecVirtual {
	ab, cd, low, high := asm.YMM(), asm.YMM(), asm.YMM(), asm.YMM()
	asm.VHADDPD(b, a, ab)
	asm.VHADDPD(d, c, cd)
	asm.VPERM2F128(operand.U8(0x21), cd, ab, high)
	asm.VBLENDPD(operand.U8(0x0c), cd, ab, low)
	asm.VADDPD(high, low, low)
	return low
}

func addScaled() {
	function("addScaled", "(dst []float64, scale float64, x []float64)")
	dst, x, scale, i := base("dst"), base("x"), broadcast("scale"), counter()
	sweep("add", i, length("dst"), func(w width) {
		sum := w.load(at(dst, i, 0))
		asm.VFMADD231PD(w.read(at(x, i, 0)), scale, sum)
		w.store(sum, at(dst, i, 0))
	})
	finish()
}

// addCombination reads four rows for each load and store of dst.
func addCombination() {
	function("addCombination", "(dst, scales []float64, rows [][]float64, from int)")
	dst, n, scales, headers, count, row := base("dst"), length("dst"), base("scales"), base("rows"), length("rows"), counter()
	for _, group := range []int{4, 1} {
		label := fmt.Sprint("rows", group)
		loop(label, row, count, group, func() {
			rows, i, factors := nextRows(headers, group), counter(), make([]reg.VecVirtual, group)
			for j := range factors {
				factors[j] = asm.YMM()
				asm.VBROADCASTSD(at(scales, row, j), factors[j])
			}
			sweep(label, i, n, func(w width) {
				sum := w.load(at(dst, i, 0))
				for j, factor := range factors {
					asm.VFMADD231PD(w.read(at(rows[j], i, 0)), factor, sum)
				}
				w.store(sum, at(dst, i, 0))
			})
		})
	}
	finish()
}

func rotate() {
	function("rotate", "(dst, upper, lower []float64, cos, sin float64)")
	dst, upper, lower, cos, sin, i := base("dst"), base("upper"), base("lower"), broadcast("cos"), broadcast("sin"), counter()
	sweep("rotate", i, length("dst"), func(w width) {
		u, l, top := w.load(at(upper, i, 0)), w.load(at(lower, i, 0)), asm.YMM()
		asm.VMULPD(cos, u, top)
		asm.VFMADD231PD(sin, l, top)
		asm.VMULPD(cos, l, l)
		asm.VFNMADD231PD(sin, u, l)
		w.store(top, at(dst, i, 0))
		w.store(l, at(lower, i, 0))
	})
	finish()
}

// addTile keeps a tile of 4 by 12 sums in twelve registers.
func addTile() {
	const rows, vectors = 4, 3
	function("addTile", "(tile []float64, stride int, scale float64, left, right []float64)")
	left, right, n, i, sums := base("left"), base("right"), length("right"), counter(), zeros(rows*vectors)
	eachRow := func(visit func(r int, row reg.Register)) {
		row, stride := base("tile"), asm.Load(asm.Param("stride"), asm.GP64())
		for r := range rows {
			visit(r, row)
			asm.LEAQ(at(row, stride, 0), row)
		}
	}
	eachRow(func(_ int, row reg.Register) {
		asm.PREFETCHT0(operand.Mem{Base: row})
		asm.PREFETCHT0(operand.Mem{Base: row, Disp: 8 * (vectors*lanes - 1)})
	})
	loop("products", i, n, vectors*lanes, func() {
		var columns [vectors]reg.VecVirtual
		for c := range columns {
			columns[c] = width(lanes).load(at(right, i, c*lanes))
		}
		factor := asm.YMM()
		for r := range rows {
			asm.VBROADCASTSD(at(left, i, r), factor)
			for c, column := range columns {
				asm.VFMADD231PD(column, factor, sums[r*vectors+c])
			}
		}
	})
	scale := broadcast("scale")
	eachRow(func(r int, row reg.Register) {
		for c, sum := range sums[r*vectors:][:vectors] {
			cell := operand.Mem{Base: row, Disp: 8 * c * lanes}
			asm.VFMADD213PD(cell, scale, sum)
			asm.VMOVUPD(sum, cell)
		}
	})
	finish()
}
