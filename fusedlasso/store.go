package fusedlasso

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fusepath/fusepath/fusedlasso/general"
	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/fusedlasso/onedim"
	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/interrupt"
	"github.com/fusepath/fusepath/internal/option"
	"github.com/fusepath/fusepath/internal/pathfile"
)

// SavePath stores the whole path in a file, bit for bit, for Options.LoadPath,
// [Load], or the ReadPath of its solver.
func (f *Fit) SavePath(file string) error {
	if f.orEmpty().model == nil {
		return errNoFit
	}
	path, err := f.model.path(interrupt.Context())
	if err != nil {
		return err
	}
	return atomicfile.Write(file, func(w io.Writer) error {
		_, err := path.WriteTo(w)
		return err
	})
}

// Load returns a fit from a stored path alone, at the penalties that the options
// give or choose. A path knows no names, no family and no rows that were left
// out: its rows are numbered afresh, its values are taken for measurements, and
// its predictors are x1, x2 and so on, in a chain. To have them back,
// repeat the call that made it with Options.LoadPath.
func Load(file string, options ...Options) (*Fit, error) {
	m, err := readPath(file, readModel)
	if err != nil {
		return nil, err
	}
	opt, err := settle(options, m.kind())
	if err != nil {
		return nil, err
	}
	for _, name := range opt.given() {
		if !slices.Contains(storedOptions, name) {
			return nil, option.Errorf("%v does not apply to a stored path without its data", name)
		}
	}
	f := &Fit{}
	if r, ok := m.(regression); ok {
		for j := range r.Len() {
			r.terms = append(r.terms, term{column: fmt.Sprint("x", j+1)})
		}
		f.names, r.predictors = r.names(), r.Len()
		return m.choose(f, opt)
	}
	unpenalised, err := m.solve(opt.context(), 0, 0)
	if err != nil {
		return nil, err
	}
	if f.data, err = observe(unpenalised.fitted, "y", Options{}); err != nil {
		return nil, err
	}
	if c, ok := m.(chain); ok {
		f.data.weights = c.Weights()
	}
	return m.choose(f, opt)
}

func readModel(r io.Reader) (model, error) {
	in := bufio.NewReader(r)
	switch kind, err := pathfile.PeekKind(in); {
	case err != nil:
		return nil, err
	case kind == pathfile.Graph:
		path, err := graph.ReadPath(in)
		n := newNetwork(nil, nil, graph.Options{})
		n.cache.Store(path)
		n.readsPath = true
		return n, err
	case kind == pathfile.General:
		path, err := general.ReadPath(in)
		return regression{Path: path, design: &design{}, isStored: true}, err
	}
	path, err := onedim.ReadPath(in)
	return chain{path}, err
}

func readPath[P any](file string, read func(io.Reader) (P, error)) (path P, err error) {
	in, err := os.Open(file)
	if err != nil {
		return path, err
	}
	defer in.Close()
	if path, err = read(in); err != nil {
		err = fmt.Errorf("%s: %w", file, err)
	}
	return path, err
}

// A stored path must reproduce what the data imply to within agreement of their
// spread, plus rounding of their size.
const (
	agreement = 1e-7
	rounding  = 1e-14
)

func errOtherData(file, what string) error {
	return option.Errorf("%s: the stored path was fitted to other %s: fit again without %v", file, what, loadOption)
}

// checkStored compares the data with the path's solution at 0, and the weights
// and edges with its solution b at lambda2, where the loss is stationary under
// scaling: Σ w (y - b) (b - b[0]) = lambda2 Σ c |b[u] - b[v]|.
func checkStored(file string, path signalPath, y, weights []float64, g *graph.Graph, lambda2 float64) error {
	start, err0 := path.At(0, 0)
	b, err := path.At(0, lambda2)
	if err := errors.Join(err0, err); err != nil {
		return err
	}
	noise := rounding * floats.Norm(y, math.Inf(1))
	if len(start) != len(y) || floats.Distance(start, y, math.Inf(1)) > noise {
		return errOtherData(file, "data")
	}
	var imbalance, slack float64
	for i := range y {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		term := weight * (y[i] - b[i]) * (b[i] - b[0])
		imbalance += term
		slack += agreement*math.Abs(term) + weight*noise*(math.Abs(b[i]-b[0])+math.Abs(y[i]-b[i]))
	}
	edgeWeights := g.Weights()
	for i, e := range g.Edges() {
		imbalance -= lambda2 * edgeWeights[i] * math.Abs(b[e[0]]-b[e[1]])
	}
	if isUnlisted(g) { // each gap between ranks is crossed by all pairs from below to above it
		slices.Sort(b)
		for i := 1; i < len(b); i++ {
			imbalance -= lambda2 * float64(i) * float64(len(b)-i) * (b[i] - b[i-1])
		}
	}
	if math.Abs(imbalance) > slack {
		return errOtherData(file, "weights or edges")
	}
	return nil
}

// checkStored compares the path's record of its residuals with those it leaves
// on the data.
func (r regression) checkStored(file string) error {
	if r.Len() != len(r.terms) {
		return errOtherData(file, "predictors")
	}
	knots := r.Knots()
	tolerance := agreement*stat.PopStdDev(r.y, nil)*math.Sqrt(float64(len(r.y))) + 100*rounding*floats.Norm(r.y, 2)
	if r.weights != nil {
		tolerance *= math.Sqrt(floats.Max(r.weights))
	}
	for _, lambda2 := range []float64{0, knots[len(knots)/2]} {
		s, err := r.solve(context.Background(), r.Lambda1(), lambda2)
		if err != nil {
			return err
		}
		if math.Abs(math.Sqrt(squaredError(r.y, s.fitted, r.weights))-math.Sqrt(s.rss)) > tolerance {
			return errOtherData(file, "data")
		}
	}
	return nil
}
