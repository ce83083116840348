package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

const module = "github.com/fusepath/fusepath"

// A row is one benchmark.
type row struct {
	name    string
	input   string
	points  int // where memory is stated by the point
	target  target
	measure func(ctx context.Context, scratch string) (result, error)
	save    func(folder string) error // nil if the input is not ours to write
}

// A target bounds a row's time, in sorts or as a multiple of another row's, and
// its memory. What is zero is not bounded.
type target struct {
	sorts    float64
	times    float64
	baseline string
	bytes    int64
}

const (
	gibibyte      = 1 << 30
	bytesPerPoint = 80
)

// settings are the flags that decide what the rows are.
type settings struct {
	Tenfold bool   `help:"Use inputs ten times the usual size, which have no targets."`
	Arrays  string `type:"existingfile" placeholder:"FILE" help:"Segment this table in cgh/arrays, and not a simulated one."`
}

func (s settings) length(n int) int {
	if s.Tenfold {
		return 10 * n
	}
	return n
}

// side scales one of two dimensions.
func (s settings) side(n int) int { return int(math.Round(math.Sqrt(float64(s.length(n * n))))) }

func (s settings) rows() []row {
	rows := append(append(s.chainRows(), s.pictureRows()...), s.regressionRows()...)
	rows = append(rows,
		segmentRow("cgh/arrays", cohort{14, 12, s.length(24_000)}, s.Arrays, target{sorts: 2}),
		segmentRow("cgh/1e7", cohort{1, 20, s.length(10_000_000)}, "", target{sorts: 60, bytes: 1.5 * gibibyte}),
	)
	if s.Tenfold {
		for i := range rows {
			rows[i].target = target{}
		}
	}
	return rows
}

func (s settings) chainRows() []row {
	pathRow := func(name string, in input, t target) row {
		t.bytes = bytesPerPoint * int64(in.points)
		r := solverRow(name, in, chainPath, t)
		r.points = in.points
		return r
	}
	million := s.length(1_000_000)
	rows := []row{
		pathRow("onedim/1e6", signalOf(million), target{sorts: 2}),
		pathRow("onedim/1e7", signalOf(10*million), target{sorts: 24}),
		solverRow("onedim/50-solutions", signalOf(million), chainFifty, target{sorts: 2.5}),
		solverRow("onedim/50-into-buffers", signalOf(million), chainFiftyIntoBuffers, target{sorts: 2.5}),
		solverRow("onedim/path-and-50", signalOf(million), chainPathAndFifty, target{sorts: 4.5}),
		pathRow("onedim/weighted", weightedSignalOf(million), target{}),
	}
	for _, shape := range shapes {
		rows = append(rows, pathRow("onedim/"+shape.name, shape.of(million), target{times: 5, baseline: "onedim/1e6"}))
	}
	return rows
}

func (s settings) pictureRows() (rows []row) {
	add := func(name string, side int, w work, t target) {
		in := pictureOf(s.side(side))
		rows = append(rows, solverRow(name, in, w, t),
			solverRow(name+"/8bit", eightBit(in), w, target{times: 2, baseline: name, bytes: t.bytes}))
	}
	add("graph/100", 100, picturePathAndFifty, target{sorts: 4})
	add("graph/100-whole", 100, pictureWholePath, target{sorts: 20})
	add("graph/200", 200, picturePathAndFifty, target{sorts: 50})
	add("solve/512", 512, pictureSolve, target{sorts: 3.5})
	add("solve/2048", 2048, pictureSolve, target{sorts: 100, bytes: gibibyte})
	return rows
}

func (s settings) regressionRows() []row {
	small, large := regressionOf(s.side(1000), s.side(500)), regressionOf(s.side(4000), s.side(2000))
	rows := []row{
		solverRow("general/500", small, regressionPath(0), target{sorts: 4}),
		solverRow("general/500-lambda1-20", small, regressionPath(20), target{sorts: 8}),
		solverRow("general/2000", large, regressionPath(0), target{sorts: 300, bytes: gibibyte}),
	}
	if s.Tenfold {
		return rows
	}
	return append(rows, gramRow("updated", small), gramRow("refactored", small))
}

func solverRow(name string, in input, w work, t target) row {
	measure := func(ctx context.Context, _ string) (result, error) {
		idle := ownPeak()
		timed, err := w(ctx, in.make(benchSeed))
		if err != nil {
			return result{}, err
		}
		return bestOf(timed, func() int64 { return ownPeak() - idle })
	}
	return row{name: name, input: in.name, target: t, measure: measure, save: in.save}
}

// gramRow times the regression path after X'X is formed, with the Gram factor
// updated or refactored at each event. Only the package's own benchmark can
// choose, since no user should.
func gramRow(method string, in input) row {
	measure := func(ctx context.Context, _ string) (result, error) {
		out, err := output(exec.CommandContext(ctx, "go", "test", module+"/fusedlasso/general",
			"-run", "^$", "-bench", "^BenchmarkUpdates$/^"+method+"$"))
		if err != nil {
			return result{}, err
		}
		match := regexp.MustCompile(`([\d.]+) ns/op`).FindSubmatch(out)
		if match == nil {
			return result{}, fmt.Errorf("no timing in %q", out)
		}
		nanoseconds, err := strconv.ParseFloat(string(match[1]), 64)
		return result{Seconds: nanoseconds / 1e9}, err
	}
	return row{name: "general/gram-" + method, input: in.name, measure: measure}
}

// segmentRow times the whole command, from its start to its last line of SEG,
// on the given file or else on the simulated cohort.
func segmentRow(name string, simulated cohort, given string, t target) row {
	r := row{name: name, input: filepath.Base(given), target: t}
	if given == "" {
		r.input, r.save = simulated.fileName(), simulated.save
	}
	r.measure = func(ctx context.Context, scratch string) (result, error) {
		table := given
		if given == "" {
			table = filepath.Join(scratch, simulated.fileName())
			if err := simulated.save(scratch); err != nil {
				return result{}, err
			}
		}
		program := filepath.Join(scratch, "fusepath.exe") // Windows needs the extension, and others ignore it
		if _, err := output(exec.CommandContext(ctx, "go", "build", "-o", program, module+"/cmd/fusepath")); err != nil {
			return result{}, err
		}
		var finished *os.ProcessState
		return bestOf(func() error {
			command := exec.CommandContext(ctx, program, "segment", table)
			_, err := output(command)
			finished = command.ProcessState
			return err
		}, func() int64 { return peakOf(finished) })
	}
	return r
}
