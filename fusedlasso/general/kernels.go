package general

// Nearly all the time goes into these loops. Each reads several rows at once,
// which saves the loads and stores that limit the one-row BLAS routines.

// addScaled4 adds s[0]*a + s[1]*b + s[2]*c + s[3]*d to dst.
func addScaled4(dst, s, a, b, c, d []float64) {
	s0, s1, s2, s3 := s[0], s[1], s[2], s[3]
	a, b, c, d = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)]
	for k := range dst {
		dst[k] += (s0*a[k] + s1*b[k]) + (s2*c[k] + s3*d[k])
	}
}

// addDots adds the products of x with a, b and c to xDots, and those of y to yDots.
func addDots(xDots, yDots, x, y, a, b, c []float64) {
	var xa, xb, xc, ya, yb, yc float64
	y, a, b, c = y[:len(x)], a[:len(x)], b[:len(x)], c[:len(x)]
	for k, xk := range x {
		yk := y[k]
		xa += xk * a[k]
		ya += yk * a[k]
		xb += xk * b[k]
		yb += yk * b[k]
		xc += xk * c[k]
		yc += yk * c[k]
	}
	xDots[0], xDots[1], xDots[2] = xDots[0]+xa, xDots[1]+xb, xDots[2]+xc
	yDots[0], yDots[1], yDots[2] = yDots[0]+ya, yDots[1]+yb, yDots[2]+yc
}

// rotate applies a Givens rotation to rows upper and lower. It writes the new
// upper row to dst, which may be upper moved left by one place.
func rotate(dst, upper, lower []float64, cos, sin float64) {
	upper, lower = upper[:len(dst)], lower[:len(dst)]
	for k := range dst {
		u, l := upper[k], lower[k]
		dst[k] = cos*u + sin*l
		lower[k] = cos*l - sin*u
	}
}
