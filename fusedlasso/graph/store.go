package graph

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/fusepath/fusepath/internal/pathfile"
	"github.com/fusepath/fusepath/internal/validate"
)

// The stored widths of a line, and of a step without its lines.
const (
	floatsPerLine = 3
	intsPerStep   = 7
)

// WriteTo stores the path, bit for bit, for [ReadPath]. The format is described
// in docs/path-format.md.
func (p *Path) WriteTo(w io.Writer) (int64, error) {
	if p.Len() == 0 {
		return 0, errNotFitted
	}
	var lambda2s, lines []float64
	var ints []int32
	add := func(added ...line) {
		for _, l := range added {
			lines = append(lines, l.mean, l.drop, l.weight)
		}
	}
	add(p.start...)
	for _, s := range p.steps {
		lambda2s = append(lambda2s, s.lambda2)
		ints = append(ints, int32(s.kind), s.labels[0], s.labels[1], s.nodes[0], s.nodes[1], s.sizes[0], s.sizes[1])
		add(s.lines[:]...)
	}
	return pathfile.Write(w, pathfile.Graph, func(e *pathfile.Encoder) {
		e.Floats(p.y)
		e.Floats(p.weights)
		e.Float(p.sigma)
		e.Float(p.leastLambda2)
		e.Float(p.maxLambda2)
		e.Int(p.maxSplitSize)
		e.Floats(lambda2s)
		e.Int32s(ints)
		e.Floats(lines)
		e.Int32s(p.moved)
	})
}

// ReadPath reads, to the end of r, a path that [Path.WriteTo] stored. A file
// that is truncated, altered or from a newer release is an error.
func ReadPath(r io.Reader) (*Path, error) {
	p := new(Path)
	if err := pathfile.Read(r, pathfile.Graph, p.decode); err != nil {
		return nil, fmt.Errorf("graph: %w", err)
	}
	return p, nil
}

func (p *Path) decode(d *pathfile.Decoder) error {
	p.y, p.weights, p.sigma, p.leastLambda2 = d.Floats(), d.Floats(), d.Float(), d.Float()
	p.maxLambda2, p.maxSplitSize = d.Float(), d.Int()
	lambda2s, ints, lines := d.Floats(), d.Int32s(), d.Floats()
	p.moved = d.Int32s()
	n, steps := len(p.y), len(lambda2s)
	if err := errors.Join(validate.Response(p.y), validate.Weights(p.weights, n)); err != nil {
		return err
	}
	if n > maxNodes || len(ints) != intsPerStep*steps || len(lines) != floatsPerLine*(n+2*steps) {
		return errors.New("the lengths of its fields disagree")
	}
	if !(p.sigma >= 0 && p.leastLambda2 >= 0 && (p.sigma > 0 || p.leastLambda2 == 0) && p.maxLambda2 > 0) || p.maxSplitSize < 0 || validate.Response(lines) != nil {
		return errors.New("a number is out of range")
	}
	nextLine := func() (l line) {
		l, lines = line{lines[0], lines[1], lines[2]}, lines[floatsPerLine:]
		return l
	}
	p.start, p.steps = make([]line, n), make([]step, steps)
	for v := range p.start {
		p.start[v] = nextLine()
	}
	for i := range p.steps {
		s := ints[i*intsPerStep:]
		p.steps[i] = step{lambda2s[i], EventKind(s[0]), [2]int32(s[1:]), [2]int32(s[3:]), [2]int32(s[5:]), [2]line{nextLine(), nextLine()}}
	}
	return p.checkSteps()
}

// checkSteps makes sure that a replay stays in range and ends, and counts the labels.
func (p *Path) checkSteps() error {
	n := int32(len(p.y))
	isNode := func(v int32) bool { return v >= 0 && v < n }
	fused := make([]bool, n)
	isLive := func(label int32) bool { return label >= 0 && int(label) < len(fused) && !fused[label] }
	before, moved := 0.0, 0
	for i, s := range p.steps {
		valid := before <= s.lambda2 && s.lambda2 <= min(p.maxLambda2, math.MaxFloat64) &&
			isLive(s.labels[0]) && isNode(s.nodes[0]) && isNode(s.nodes[1]) && s.sizes[0] > 0 && s.sizes[1] > 0
		switch {
		case valid && s.kind == Fuse && isLive(s.labels[1]) && s.labels[0] != s.labels[1]:
			fused[s.labels[1]] = true
		case valid && s.kind == Split && int(s.labels[1]) == len(fused):
			fused, moved = append(fused, false), moved+int(s.sizes[1])
		default:
			return fmt.Errorf("event %d is impossible", i)
		}
		before = s.lambda2
	}
	if moved != len(p.moved) {
		return errors.New("the splits disagree with the nodes that they move")
	}
	for _, v := range p.moved {
		if !isNode(v) {
			return fmt.Errorf("a split moves node %d, which does not exist", v)
		}
	}
	p.labels = int32(len(fused))
	return nil
}
