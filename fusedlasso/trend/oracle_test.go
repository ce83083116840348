package trend

import (
	"math"
	"math/big"
)

// An exactNumber has so many bits that the differences' conditioning does not matter.
type exactNumber struct{ *big.Float }

func exact(v float64) exactNumber { return exactNumber{new(big.Float).SetPrec(512).SetFloat64(v)} }

func (a exactNumber) plus(b exactNumber) exactNumber {
	return exactNumber{new(big.Float).Add(a.Float, b.Float)}
}
func (a exactNumber) minus(b exactNumber) exactNumber {
	return exactNumber{new(big.Float).Sub(a.Float, b.Float)}
}
func (a exactNumber) times(b exactNumber) exactNumber {
	return exactNumber{new(big.Float).Mul(a.Float, b.Float)}
}
func (a exactNumber) over(b exactNumber) exactNumber {
	return exactNumber{new(big.Float).Quo(a.Float, b.Float)}
}
func (a exactNumber) rounded() float64 { v, _ := a.Float64(); return v }

// differenceRows returns the band of the penalty's matrix D, from its definition.
func differenceRows(x []float64, degree int) [][]exactNumber {
	rows := make([][]exactNumber, len(x))
	for r := range rows {
		rows[r] = []exactNumber{exact(1)}
	}
	for order := range degree + 1 {
		for r := range rows {
			for j := 0; order > 0 && j < len(rows[r]); j++ {
				rows[r][j] = rows[r][j].times(exact(float64(order))).over(exact(x[r+order]).minus(exact(x[r])))
			}
		}
		for r := range len(rows) - 1 {
			rows[r] = append(rows[r], exact(0))
			for j := range rows[r] {
				if rows[r][j] = exact(0).minus(rows[r][j]); j > 0 {
					rows[r][j] = rows[r][j].plus(rows[r+1][j-1])
				}
			}
		}
		rows = rows[:len(rows)-1]
	}
	return rows
}

// oracle solves the dual, min 1/2 |y - D'u/w|² over |u| ≤ lambda, in 512 bits. It
// pivots from a guess at the signs of Db until the conditions of optimality hold,
// so its answer owes nothing to the guess. It returns nil if that takes too long.
func oracle(x, y, w []float64, degree int, lambda float64, signs map[int]float64) []float64 {
	d := differenceRows(x, degree)
	for range 200 {
		u, b := solveFace(d, y, w, lambda, signs)
		wrong := -1
		for r := len(d) - 1; r >= 0; r-- {
			if signs[r]*applyRow(d[r], b[r:]).rounded() < -1e-90 || math.Abs(u[r].rounded()) > lambda {
				wrong = r
			}
		}
		switch {
		case wrong < 0:
			values := make([]float64, len(b))
			for i := range b {
				values[i] = b[i].rounded()
			}
			return values
		case signs[wrong] != 0:
			delete(signs, wrong)
		default:
			signs[wrong] = float64(u[wrong].Sign())
		}
	}
	return nil
}

func applyRow(row, values []exactNumber) exactNumber {
	sum := exact(0)
	for j, entry := range row {
		sum = sum.plus(entry.times(values[j]))
	}
	return sum
}

// solveFace fixes u where there is a sign and makes Db zero elsewhere, by banded elimination.
func solveFace(d [][]exactNumber, y, w []float64, lambda float64, signs map[int]float64) (u, b []exactNumber) {
	for _, v := range y {
		b = append(b, exact(v))
	}
	half := len(d[0]) - 1
	band := make([][]exactNumber, len(d)) // band[r][half+c-r] is the entry in row r and column c
	for r := range d {
		for range 2*half + 1 {
			band[r] = append(band[r], exact(0))
		}
		if signs[r] != 0 {
			band[r][half], u = exact(1), append(u, exact(signs[r]*lambda))
			continue
		}
		u = append(u, applyRow(d[r], b[r:]))
		for c := max(r-half, 0); c <= min(r+half, len(d)-1); c++ {
			for i := max(r, c); i <= min(r, c)+half; i++ {
				band[r][half+c-r] = band[r][half+c-r].plus(d[r][i-r].times(d[c][i-c]).over(exact(w[i])))
			}
		}
	}
	for c := range d {
		for r := c + 1; r <= min(c+half, len(d)-1); r++ {
			factor := band[r][half+c-r].over(band[c][half])
			for j := range half + 1 {
				band[r][half+c-r+j] = band[r][half+c-r+j].minus(factor.times(band[c][half+j]))
			}
			u[r] = u[r].minus(factor.times(u[c]))
		}
	}
	for r := len(d) - 1; r >= 0; r-- {
		later := min(half, len(d)-1-r)
		u[r] = u[r].minus(applyRow(band[r][half+1:half+1+later], u[r+1:])).over(band[r][half])
		for j, entry := range d[r] {
			b[r+j] = b[r+j].minus(entry.times(u[r]).over(exact(w[r+j])))
		}
	}
	return u, b
}
