package general

import (
	"bytes"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/pathfile"
)

// Every later version must open these files, so they are never written again.
const goldenFile, goldenOutlinedFile = "testdata/v1.path", "testdata/v2.path"

// goldenPath fits what the golden file holds.
func goldenPath(t *testing.T) *Path {
	x := fill(14, 9, func(i, j int) float64 { return float64((i*i*j + 3*i + j*j*(i+2)) % 11) })
	y := []float64{3, -1, 4, 1, -5, 9, 2, -6, 5, 3, -5, 8, 9, 7}
	return must(Fit(t.Context(), x, y, graph.Grid(3, 3), 3, Options{Intercept: true, Standardize: true, Ridge: 0.25}))
}

func stored(p *Path) []byte {
	var file bytes.Buffer
	must(p.WriteTo(&file))
	return file.Bytes()
}

// answers returns all that a path says about itself.
func answers(p *Path) []any {
	all := []any{p.String(), p.Lambda1(), p.MaxLambda2(), p.Knots(), append([]Event{}, p.Events()...), must(p.ChooseBIC())}
	for _, knot := range p.Knots() {
		lambda2 := min(1.01*knot, p.MaxLambda2(), math.MaxFloat64)
		all = append(all, must(p.At(lambda2)), must(p.Intercept(lambda2)), must(p.RSS(lambda2)), must(p.DF(lambda2)),
			must(p.Predict(mat.NewDense(1, p.Len(), nil), lambda2)))
	}
	return all
}

func TestStoredPathsAreIdentical(t *testing.T) {
	for seed := range uint64(100) {
		name, in := randomInstance(seed)
		opt := Options{Ridge: 1e-3 + in.ridge, Intercept: seed%2 == 0, Standardize: seed%3 == 0, MaxLambda2: float64(seed % 5)}
		path := must(Fit(t.Context(), in.x, in.y, in.g, in.lambda1, opt))
		read := must(ReadPath(bytes.NewReader(stored(path))))
		if !reflect.DeepEqual(answers(read), answers(path)) || !bytes.Equal(stored(read), stored(path)) {
			t.Fatalf("%s changed in storage", name)
		}
	}
}

func TestGoldenFile(t *testing.T) {
	read, want := must(ReadPath(bytes.NewReader(must(os.ReadFile(goldenFile))))), goldenPath(t)
	wantClose(t, "the knots", read.Knots(), want.Knots(), 1e-10)
	for _, lambda2 := range []float64{0, 0.5, 2, 5, 100} {
		summary := func(p *Path) []float64 {
			return append(must(p.At(lambda2)), must(p.Intercept(lambda2)), must(p.RSS(lambda2)), float64(must(p.DF(lambda2))))
		}
		wantClose(t, "the solution", summary(read), summary(want), 1e-10)
	}
	if read.String() != want.String() {
		t.Errorf("got %v, want %v", read, want)
	}
}

func TestGoldenOutlinedFile(t *testing.T) {
	read, want := must(ReadPath(bytes.NewReader(must(os.ReadFile(goldenOutlinedFile))))), outlinedPath(t)
	for _, knot := range want.Knots() {
		wantClose(t, "the coefficients", must(read.At(1.001*knot)), must(want.At(1.001*knot)), 1e-10)
	}
}

func TestOnlyAnOutlineNeedsVersion2(t *testing.T) {
	const versionAt = 8
	if plain, outlined := stored(goldenPath(t))[versionAt], stored(outlinedPath(t))[versionAt]; plain != 1 || outlined != 2 {
		t.Errorf("the versions are %d and %d", plain, outlined)
	}
}

func TestImpossibleOutlinesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(c *curve){
		"ridge":          func(c *curve) { c.outline.ridge = 0 },
		"column 5":       func(c *curve) { c.outline.columns[5] = c.outline.columns[5][1:] },
		"does not exist": func(c *curve) { c.outline.log[0] = math.MaxInt32 },
		"changes of":     func(c *curve) { c.segments[0].logged = math.MaxInt32 },
		"segment 0":      func(c *curve) { c.segments[0].values = nil },
	} {
		path := outlinedPath(t)
		spoil(&path.curve)
		wantError(t, failure(ReadPath(bytes.NewReader(stored(path)))), "altered", want)
	}
}

func TestDamagedFilesAreRefused(t *testing.T) {
	file := must(os.ReadFile(goldenFile))
	for i := range file {
		altered := slices.Clone(file)
		altered[i] ^= 0x10
		if failure(ReadPath(bytes.NewReader(file[:i]))) == nil || failure(ReadPath(bytes.NewReader(altered))) == nil {
			t.Fatalf("a file cut or altered at byte %d was accepted", i)
		}
	}
	if err := failure(ReadPath(bytes.NewReader(pathfile.Reseal(pathfile.Graph, file)))); !errors.Is(err, pathfile.ErrWrongKind) {
		t.Errorf("a graph path gave %v", err)
	}
}

func TestImpossibleFieldsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(p *Path){
		"0 observations":   func(p *Path) { p.rows = 0 },
		"lambda1 is NaN":   func(p *Path) { p.lambda1 = math.NaN() },
		"means and scales": func(p *Path) { p.curve.scales[2] = 0 },
		"knots":            func(p *Path) { p.curve.knots[2] = 0 },
		"segment 1":        func(p *Path) { p.curve.segments[1].ends[0] = math.MaxInt32 },
		"segment 2":        func(p *Path) { p.curve.segments[2].changes = nil },
		"edge 3":           func(p *Path) { p.links.edges[3][1] = 9 },
		"event 0":          func(p *Path) { p.events[0].Kind = 7 },
		"event 1":          func(p *Path) { p.events[1].Columns[1] = -1 },
	} {
		path := goldenPath(t)
		spoil(path)
		wantError(t, failure(ReadPath(bytes.NewReader(stored(path)))), "altered", want)
	}
}

// FuzzReadPath repairs the checksums, so that the fields themselves are tested.
func FuzzReadPath(f *testing.F) {
	f.Add(must(os.ReadFile(goldenFile)))
	f.Add(must(os.ReadFile(goldenOutlinedFile)))
	f.Add(stored(must(Fit(f.Context(), identity(2), []float64{1, 3}, graph.Chain(2), 1.5, Options{MaxLambda2: 4}))))
	f.Fuzz(func(t *testing.T, file []byte) {
		file = pathfile.Reseal(pathfile.General, file)
		if path, err := ReadPath(bytes.NewReader(file)); err == nil {
			answers(path)
			if _, _, err := path.Trajectory(path.Len() - 1); err != nil || !bytes.Equal(stored(path), file) {
				t.Errorf("an accepted file is not the path's own; the trajectory's error is %v", err)
			}
		}
	})
}
