package main

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// A batch loads files side by side and hands them on in order. At most jobs of
// them are in memory, however many there are.
type batch struct {
	paths []string
	jobs  int
	label string
	load  func(ctx context.Context, path string, progress func(fraction float64)) (*cgh.Result, error)

	// together, if set, turns the samples of all files into the one result that is handed on.
	together func(ctx context.Context, all *cgh.Result, progress func(fraction float64)) (*cgh.Result, error)
}

func validateInputs(paths []string) error {
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return errors.New("standard input can be read only once")
	}
	return nil
}

type loaded struct {
	result *cgh.Result
	err    error
}

// each calls use for every file, with the error of one that could not be
// loaded. It stops only if use fails or ctx is done.
func (b batch) each(ctx context.Context, term *terminal, use func(*cgh.Result, error) error) error {
	if b.together == nil {
		return b.eachFile(ctx, term, use)
	}
	var parts []*cgh.Result
	var names sampleNames
	err := b.eachFile(ctx, term, func(file *cgh.Result, err error) error {
		if err != nil {
			return use(nil, err)
		}
		for i := range file.Samples {
			names.rename(&file.Samples[i], func(note string) { file.Notes = append(file.Notes, note) })
		}
		parts = append(parts, &cgh.Result{Samples: file.Samples})
		return use(&cgh.Result{Notes: file.Notes}, nil)
	})
	if err != nil || parts == nil {
		return err
	}
	all, err := cgh.Merge(parts...)
	if err != nil {
		return err
	}
	update, done := term.progress(b.label)
	defer done()
	if all, err = b.together(ctx, all, update); err != nil {
		return err
	}
	return use(all, nil)
}

func (b batch) eachFile(ctx context.Context, term *terminal, use func(*cgh.Result, error) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	update, done := term.progress(b.label)
	defer done()
	advance := b.meter(update)

	var underWay []chan loaded
	for i, started := 0, 0; i < len(b.paths); i++ {
		for ; started < len(b.paths) && len(underWay) < b.jobs; started++ {
			underWay = append(underWay, b.start(ctx, started, advance))
		}
		var file loaded
		select {
		case file = <-underWay[0]:
		case <-ctx.Done(): // a read from a pipe may never return
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err := use(file.result, file.err); err != nil {
			return err
		}
		underWay = underWay[1:]
	}
	return ctx.Err()
}

func (b batch) start(ctx context.Context, i int, advance func(file int, fraction float64)) chan loaded {
	finished := make(chan loaded, 1)
	go func() {
		result, err := b.load(ctx, b.paths[i], func(fraction float64) { advance(i, fraction) })
		advance(i, 1)
		finished <- loaded{result, err}
	}()
	return finished
}

// meter turns the progress of each file into that of the batch.
func (b batch) meter(update func(float64)) func(file int, fraction float64) {
	var mu sync.Mutex
	fractions, sum := make([]float64, len(b.paths)), 0.0
	return func(file int, fraction float64) {
		mu.Lock()
		defer mu.Unlock()
		sum, fractions[file] = sum+fraction-fractions[file], fraction
		update(sum / float64(len(b.paths)))
	}
}
