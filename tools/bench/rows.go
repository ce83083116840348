package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

const module = "github.com/fusepath/fusepath"

// A row is one benchmark.
type row struct {
	name    string
	input   string
	points  int // where memory is stated by the point
	measure func(ctx context.Context, scratch string) (result, error)
	save    func(folder string) error // nil if the input is not ours to write
}

// settings are the flags that decide what the rows are.
type settings struct {
	Tenfold    bool   `help:"Use inputs ten times the usual size."`
	Photograph string `type:"existingfile" placeholder:"FILE" help:"Add rows that denoise this PNG or JPEG, in grey levels from 0 to 1."`
	Arrays     string `type:"existingfile" placeholder:"FILE" help:"Segment this table in cgh/arrays, and not a simulated one."`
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
	rows := slices.Concat(s.chainRows(), s.pictureRows(), s.networkRows(), s.regressionRows())
	rows = append(rows,
		segmentRow("cgh/arrays", cohort{14, 12, s.length(24_000)}, s.Arrays),
		segmentRow("cgh/1e7", cohort{1, 20, s.length(10_000_000)}, ""),
	)
	return rows
}

func (s settings) chainRows() []row {
	pathRow := func(name string, in input) row {
		r := solverRow(name, in, chainPath)
		r.points = in.points
		return r
	}
	million := s.length(1_000_000)
	rows := []row{
		pathRow("onedim/1e6", signalOf(million)),
		pathRow("onedim/1e7", signalOf(10*million)),
		solverRow("onedim/50-solutions", signalOf(million), chainFifty),
		solverRow("onedim/50-into-buffers", signalOf(million), chainFiftyIntoBuffers),
		solverRow("onedim/path-and-50", signalOf(million), chainPathAndFifty),
		pathRow("onedim/weighted", weightedSignalOf(million)),
	}
	for _, lambda2 := range []float64{0.1, 1, 10} {
		rows = append(rows, solverRow(fmt.Sprint("onedim/solve-", lambda2), signalOf(million), chainSolve(lambda2)))
	}
	rows = append(rows, solverRow("onedim/solve-weighted", weightedSignalOf(million), chainSolve(1)))
	for _, shape := range shapes {
		rows = append(rows, pathRow("onedim/"+shape.name, shape.of(million)),
			solverRow("onedim/solve-"+shape.name, shape.of(million), chainSolve(float64(million))))
	}
	return rows
}

func solverRow(name string, in input, w work) row {
	measure := func(ctx context.Context, _ string) (result, error) {
		idle := ownPeak()
		timed, err := w(ctx, in.make(benchSeed))
		if err != nil {
			return result{}, err
		}
		return bestOf(timed, func() int64 { return ownPeak() - idle })
	}
	return row{name: name, input: in.name, measure: measure, save: in.save}
}

// segmentRow times the whole command, from its start to its last line of SEG,
// on the given file or else on the simulated cohort.
func segmentRow(name string, simulated cohort, given string) row {
	r := row{name: name, input: filepath.Base(given)}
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
