// Package vector holds the loops in which linear algebra spends its time. Each
// runs as AVX2 with FMA where the processor has both, and otherwise as its plain
// Go twin; the build tag purego forces the twins.
//
// The two round differently: the vector kernels sum in lanes, and round a
// product and its sum once. So results differ between processors in their last
// bits. On one processor they never depend on alignment or on the number of cores.
//
// The first slice of a call sets the length, and a shorter one after it panics.
package vector

//go:generate go run -C ../../tools/vectorgen . -pkg vector -out ../../internal/vector/avx2_amd64.s -stubs ../../internal/vector/avx2_amd64.go

// Dot returns the sum of a[i] * b[i].
func Dot(a, b []float64) float64 {
	b = b[:len(a):len(b)]
	if hasAVX2 {
		return dotAVX2(a, b)
	}
	return dotPlain(a, b)
}

// Dots sets dst[i] to the product of x with rows[i][from:]. A row's result does
// not depend on the other rows.
func Dots(dst []float64, rows [][]float64, from int, x []float64) {
	rows = spanning(rows, len(dst), from, len(x))
	if hasAVX2 {
		dotsAVX2(dst, rows, from, x)
	} else {
		dotsPlain(dst, rows, from, x)
	}
}

// AddScaled adds scale * x to dst.
func AddScaled(dst []float64, scale float64, x []float64) {
	x = x[:len(dst):len(x)]
	if hasAVX2 {
		addScaledAVX2(dst, scale, x)
	} else {
		addScaledPlain(dst, scale, x)
	}
}

// AddCombination adds each scales[i] * rows[i][from:] to dst. An element's
// result does not depend on where dst starts or ends.
func AddCombination(dst, scales []float64, rows [][]float64, from int) {
	rows = spanning(rows, len(scales), from, len(dst))
	if hasAVX2 {
		addCombinationAVX2(dst, scales, rows, from)
	} else {
		addCombinationPlain(dst, scales, rows, from)
	}
}

// Rotate applies a Givens rotation to upper and lower. It writes the new upper
// row to dst, which may be upper itself, or upper moved to the left.
func Rotate(dst, upper, lower []float64, cos, sin float64) {
	upper, lower = upper[:len(dst):len(upper)], lower[:len(dst):len(lower)]
	if hasAVX2 {
		rotateAVX2(dst, upper, lower, cos, sin)
	} else {
		rotatePlain(dst, upper, lower, cos, sin)
	}
}

// spanning returns the first count rows, having checked that each has n
// elements from from on. The assembly checks nothing.
func spanning(rows [][]float64, count, from, n int) [][]float64 {
	rows = rows[:count:len(rows)]
	for _, row := range rows {
		_ = row[from : from+n : len(row)]
	}
	return rows
}
