package vector

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// source deals slices that start at any alignment and are followed by NaN, so
// that reading past the end spoils a result.
type source struct {
	*rand.Rand
	whole  bool // small integers, with which every order of summation is exact
	guards [][]float64
}

func (s *source) number() float64 {
	if s.whole {
		return float64(s.IntN(19) - 9)
	}
	return s.NormFloat64()
}

func (s *source) slice(n int) []float64 {
	start := 1 + s.IntN(4)
	memory := slices.Repeat([]float64{math.NaN()}, start+n+4)
	for i := range n {
		memory[start+i] = s.number()
	}
	s.guards = append(s.guards, memory[:start], memory[start+n:])
	return memory[start:][:n]
}

func (s *source) rows(count, n int) (rows [][]float64) {
	for range count {
		rows = append(rows, s.slice(n))
	}
	return rows
}

// kernels run each function on inputs of size n, and return all that it wrote.
var kernels = map[string]func(s *source, n int) []float64{
	"Dot": func(s *source, n int) []float64 { return []float64{Dot(s.slice(n), s.slice(n))} },
	"Dots": func(s *source, n int) []float64 {
		dst := s.slice(n % 11)
		Dots(dst, s.rows(len(dst), n+n%3), n%3, s.slice(n))
		return dst
	},
	"AddScaled": func(s *source, n int) []float64 {
		dst := s.slice(n)
		AddScaled(dst, s.number(), s.slice(n))
		return dst
	},
	"AddCombination": func(s *source, n int) []float64 {
		dst := s.slice(n)
		AddCombination(dst, s.slice(n%11), s.rows(n%11, n+n%3), n%3)
		return dst
	},
	"Rotate": func(s *source, n int) []float64 {
		upper, lower := s.slice(n+1), s.slice(n)
		Rotate(upper[:n], upper[1:], lower, s.number(), s.number())
		return slices.Concat(upper, lower)
	},
	"DotPrecisely": func(s *source, n int) []float64 {
		a, b := s.slice(n), s.slice(n)
		hi, _ := DotPrecisely(-dotPlain(a, b), 0, a, b) // only the rounding is left
		return []float64{0x1p50 * hi}
	},
	"AddScaledPrecisely": func(s *source, n int) []float64 {
		hi, lo, x, scale := s.slice(n), make([]float64, n), s.slice(n), s.number()
		AddScaledPrecisely(hi, lo, scale, x, make([]float64, n))
		rounding := slices.Clone(lo)
		for i := range rounding {
			rounding[i] *= 0x1p50
		}
		AddScaledPrecisely(hi, lo, scale, x, s.slice(n))
		return slices.Concat(hi, lo, rounding)
	},
	"AddGram": func(s *source, n int) []float64 { return gramOf(s.rows(1+5*n, n+1)) },
}

func gramOf(rows [][]float64) (upper []float64) {
	n := len(rows[0])
	stride := Padded(n) + 1
	matrix := make([]float64, Padded(n)*stride)
	if err := new(Packer).AddGram(context.Background(), matrix, stride, -2, len(rows), n, func(i int, _ []float64) []float64 { return rows[i] }); err != nil {
		panic(err)
	}
	for i := range n {
		upper = append(upper, matrix[i*stride:][i:n]...)
	}
	return upper
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	t.Log("AVX2 with FMA:", hasAVX2)
	available := hasAVX2
	defer func() { hasAVX2 = available }()
	for name, kernel := range kernels {
		for n := range 140 {
			var results [2][]float64
			for i, use := range []bool{false, available} {
				s := &source{Rand: rand.New(rand.NewPCG(uint64(n), 1)), whole: n >= 70}
				hasAVX2 = use
				results[i] = kernel(s, n%70)
				if slices.ContainsFunc(slices.Concat(s.guards...), func(v float64) bool { return !math.IsNaN(v) }) {
					t.Fatalf("%s wrote outside its %d elements", name, n%70)
				}
			}
			for i, want := range results[0] {
				if got := results[1][i]; got != want && (n >= 70 || !(math.Abs(got-want) < 1e-11)) {
					t.Fatalf("%s of size %d: element %d is %v, and %v by its twin", name, n%70, i, got, want)
				}
			}
		}
	}
}

func TestGramIsTheSumOfProductsOnAnyNumberOfCores(t *testing.T) {
	rows := (&source{Rand: rand.New(rand.NewPCG(1, 1))}).rows(2*chunkRows+5, 2*bandWidth+7)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	upper := gramOf(rows)
	if runtime.GOMAXPROCS(3); !slices.Equal(gramOf(rows), upper) {
		t.Error("three cores give other sums than one")
	}
	for i := range rows[0] {
		for j := i; j < len(rows[0]); j, upper = j+1, upper[1:] {
			want := 0.0
			for _, row := range rows {
				want -= 2 * row[i] * row[j]
			}
			if !(math.Abs(upper[0]-want) < 1e-10) {
				t.Fatalf("element (%d, %d) is %v, want %v", i, j, upper[0], want)
			}
		}
	}
}

// Callers share rows and elements among cores on these grounds.
func TestResultsDoNotDependOnHowTheWorkIsCut(t *testing.T) {
	const n = 23
	s := &source{Rand: rand.New(rand.NewPCG(1, 1))}
	rows, x := s.rows(n, n), s.slice(n)
	cutAt := func(cut int) []float64 {
		dots, sum := make([]float64, n), make([]float64, n)
		Dots(dots[:cut], rows, 0, x)
		Dots(dots[cut:], rows[cut:], 0, x)
		AddCombination(sum[:cut], x, rows, 0)
		AddCombination(sum[cut:], x, rows, cut)
		return slices.Concat(dots, sum)
	}
	for cut := range n {
		if !slices.Equal(cutAt(cut), cutAt(n)) {
			t.Errorf("a cut at %d changes the results", cut)
		}
	}
}

func TestAShortSlicePanicsBeforeItIsRead(t *testing.T) {
	long, short := make([]float64, 8), make([]float64, 7, 8)
	for name, call := range map[string]func(){
		"Dot":            func() { Dot(long, short) },
		"Dots":           func() { Dots(long[:1], [][]float64{long}, 1, long) },
		"AddCombination": func() { AddCombination(long, long[:2], [][]float64{long, short}, 0) },
		"Rotate":         func() { Rotate(long, long, short, 1, 0) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s accepted it", name)
				}
			}()
			call()
		}()
	}
}
