package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"time"
)

// A result is what a row cost.
type result struct {
	Seconds float64
	Bytes   int64 // peak resident memory: with the input, without the idle benchmark program; 0 if unknown
}

const (
	repeats = 5
	// patience is the time after which a row is not run again.
	patience = 8 * time.Second
)

func seconds(do func() error) (float64, error) {
	start := time.Now()
	err := do()
	return time.Since(start).Seconds(), err
}

// bestOf returns the best time of up to five runs, and the peak memory after the first.
func bestOf(do func() error, peak func() int64) (result, error) {
	debug.FreeOSMemory() // what making the input left behind
	best := result{Seconds: math.Inf(1)}
	for run, start := 0, time.Now(); run < repeats && time.Since(start) < patience; run++ {
		took, err := seconds(do)
		if err != nil {
			return result{}, err
		}
		if run == 0 {
			best.Bytes = peak()
		}
		best.Seconds = min(best.Seconds, took)
		runtime.GC()
	}
	return best, nil
}

// oneSort measures the machine: the best of five sorts of a million random numbers.
func oneSort() float64 {
	random := rand.New(rand.NewPCG(benchSeed, 0))
	values, best := make([]float64, 1_000_000), math.Inf(1)
	for range repeats {
		for i := range values {
			values[i] = random.Float64()
		}
		start := time.Now()
		slices.Sort(values)
		best = min(best, time.Since(start).Seconds())
	}
	return best
}

// machine describes where the figures are taken.
func machine() string {
	return fmt.Sprintf("%s on %s/%s with %d cores. Sorting a million numbers takes %.3f s.",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), oneSort())
}

// output runs a command. If it fails, the error holds what it printed.
func output(command *exec.Cmd) ([]byte, error) {
	out, err := command.Output()
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		return nil, fmt.Errorf("%w: %s", err, bytes.TrimSpace(slices.Concat(exit.Stderr, out)))
	}
	return out, err
}
