package vector

// The twins. Some read several rows at once, which saves loads and stores.

func dotPlain(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for i, v := range a {
		s0 += v * b[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func dotsPlain(dst []float64, rows [][]float64, from int, x []float64) {
	for i, row := range rows {
		dst[i] = dotPlain(x, row[from:])
	}
}

func addScaledPlain(dst []float64, scale float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] += scale * v
	}
}

func addCombinationPlain(dst, scales []float64, rows [][]float64, from int) {
	for ; len(rows) >= 4; scales, rows = scales[4:], rows[4:] {
		s0, s1, s2, s3 := scales[0], scales[1], scales[2], scales[3]
		a, b, c, d := rows[0][from:][:len(dst)], rows[1][from:][:len(dst)], rows[2][from:][:len(dst)], rows[3][from:][:len(dst)]
		for i := range dst {
			dst[i] += (s0*a[i] + s1*b[i]) + (s2*c[i] + s3*d[i])
		}
	}
	for i, row := range rows {
		addScaledPlain(dst, scales[i], row[from:])
	}
}

func rotatePlain(dst, upper, lower []float64, cos, sin float64) {
	upper, lower = upper[:len(dst)], lower[:len(dst)]
	for i := range dst {
		u, l := upper[i], lower[i]
		dst[i], lower[i] = cos*u+sin*l, cos*l-sin*u
	}
}

// addTilePlain adds scale * left'right to a tile. Both factors have a row every
// panelWidth elements, of which left uses tileRows.
func addTilePlain(tile []float64, stride int, scale float64, left, right []float64) {
	for r := 0; r < tileRows; r += 2 {
		for c := 0; c < panelWidth; c += 3 {
			var x0, x1, x2, y0, y1, y2 float64
			for i := 0; i < len(right); i += panelWidth {
				l, v := (*[2]float64)(left[i+r:]), (*[3]float64)(right[i+c:])
				x0, x1, x2 = x0+l[0]*v[0], x1+l[0]*v[1], x2+l[0]*v[2]
				y0, y1, y2 = y0+l[1]*v[0], y1+l[1]*v[1], y2+l[1]*v[2]
			}
			x, y := tile[r*stride+c:], tile[(r+1)*stride+c:]
			x[0], x[1], x[2] = x[0]+scale*x0, x[1]+scale*x1, x[2]+scale*x2
			y[0], y[1], y[2] = y[0]+scale*y0, y[1]+scale*y1, y[2]+scale*y2
		}
	}
}
