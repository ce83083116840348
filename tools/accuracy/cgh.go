package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

func init() {
	register("cgh", "Copy number: label errors on real tumours, and F1 on profiles of known truth.", &cghCommand{})
}

type cghCommand struct {
	Folder string `arg:"" type:"existingdir" help:"Holds labelled-tumours/ and known-truth/, as docs/cgh-accuracy.md describes."`
	CBS    bool   `name:"cbs" help:"Score CBS too, which needs Rscript with DNAcopy and takes some minutes."`
	Seed   uint64 `default:"1" help:"Seeds the drawn profiles."`
}

// A cghMethod segments the profiles of a result.
type cghMethod struct {
	name    string
	segment func(ctx context.Context, probes *cgh.Result) (*cgh.Result, error)
}

func fusepathWith(name string, opt cgh.Options) cghMethod {
	return cghMethod{name, func(ctx context.Context, probes *cgh.Result) (*cgh.Result, error) {
		return cgh.FitContext(ctx, probes, opt)
	}}
}

func (c *cghCommand) Run(ctx context.Context, out io.Writer) error {
	methods := []cghMethod{fusepathWith("fusepath", cgh.Options{})}
	if c.CBS {
		methods = append(methods, cbs("CBS", "none"))
	}
	for _, table := range []func(context.Context, io.Writer, []cghMethod) error{c.labelTable, c.truthTable, c.focalTable, c.jointTable} {
		if err := table(ctx, out, methods); err != nil {
			return err
		}
		fmt.Fprintln(out)
	}
	return nil
}

func (c *cghCommand) labelTable(ctx context.Context, out io.Writer, methods []cghMethod) error {
	labels, err := readRegionLabels(filepath.Join(c.Folder, "labelled-tumours", "labels.tsv.gz"))
	if err != nil {
		return err
	}
	probes, err := cgh.ReadProbes(ctx, filepath.Join(c.Folder, "labelled-tumours", "probes.tsv.gz"), cgh.Options{})
	if err != nil {
		return err
	}
	if c.CBS {
		methods = append(slices.Clip(methods), cbs("CBS with `sdundo`", "sdundo"))
	}
	printHeader(out, "Method", "Wrong labels", "Too many breakpoints", "Too few", "Segments", "Wrong in odd tumours", "In even ones")
	for _, method := range methods {
		found, err := method.segment(ctx, probes)
		if err != nil {
			return err
		}
		var all labelScore
		var halves [2]labelScore
		for i, sample := range probes.Samples {
			selected, err := found.Select(sample.Name)
			if err != nil {
				return err
			}
			all.addSample(labels, sample.Profile, selected.Samples[0].Segments)
			halves[i%2].addSample(labels, sample.Profile, selected.Samples[0].Segments)
		}
		printRow(out, method.name, all.String(), strconv.Itoa(all.extra), strconv.Itoa(all.missed), strconv.Itoa(all.segments), halves[0].String(), halves[1].String())
	}
	return nil
}

func (c *cghCommand) truthTable(ctx context.Context, out io.Writer, methods []cghMethod) error {
	folder := filepath.Join(c.Folder, "known-truth")
	pools, err := readRatioPools(filepath.Join(folder, "probes.tsv.gz"))
	if err != nil {
		return err
	}
	genomes, err := readTrueGenomes(filepath.Join(folder, "truth.seg"))
	if err != nil {
		return err
	}
	truth, err := cgh.ReadSEG(filepath.Join(folder, "truth.seg"))
	if err != nil {
		return err
	}
	probes, err := cgh.ReadProbes(ctx, filepath.Join(folder, "profiles.tsv.gz"), cgh.Options{})
	if err != nil {
		return err
	}
	printHeader(out, "Profiles", "True breakpoints", "Method", "Reported", "Precision", "Recall", "F1")
	if err := printAgreements(ctx, out, "the given ones", truth, probes, methods); err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(c.Seed, 0))
	for _, kind := range []struct {
		name    string
		genomes []trueGenome
		waves   float64
	}{
		{"their segments with new noise, six times over", slices.Repeat(genomes, 6), 0},
		{"new segments: up to 7 breakpoints on 2,000 probes", pools.newGenomes(random, 8, 12, 2000, 7), 0},
		{"up to 2 on 150 probes", pools.newGenomes(random, 12, 12, 150, 2), 0},
		{"up to 4 on 500 probes", pools.newGenomes(random, 6, 12, 500, 4), 0},
		{"up to 15 on 20,000 probes", pools.newGenomes(random, 1, 6, 20_000, 15), 0},
		{"up to 30 on 2,000 probes", pools.newGenomes(random, 1, 12, 2000, 30), 0},
		{"up to 7 on 2,000, with waves of sd 0.08", pools.newGenomes(random, 2, 12, 2000, 7), 0.08},
		{"none on 336 chromosomes of 2,000", pools.newGenomes(random, 4, 12, 2000, 0), 0},
		{"none on 1,008 chromosomes of 100", pools.newGenomes(random, 12, 12, 100, 0), 0},
	} {
		drawn, err := pools.draw(random, kind.genomes, kind.waves)
		if err != nil {
			return err
		}
		if err := printAgreements(ctx, out, kind.name, drawn, drawn, methods); err != nil {
			return err
		}
	}
	return nil
}

// printAgreements writes a row for each method.
func printAgreements(ctx context.Context, out io.Writer, name string, truth, probes *cgh.Result, methods []cghMethod) error {
	for i, method := range methods {
		found, err := method.segment(ctx, probes)
		if err != nil {
			return err
		}
		a, err := cgh.Compare(truth, found, drawnTolerance)
		if err != nil {
			return err
		}
		cells := []string{name, strconv.Itoa(a.True), method.name, strconv.Itoa(a.Reported), "", "", ""}
		if i > 0 {
			cells[0], cells[1] = "", ""
		}
		for k, score := range []float64{a.Precision(), a.Recall(), a.F1()} {
			if a.True > 0 {
				cells[4+k] = fmt.Sprintf("%.3f", score)
			}
		}
		printRow(out, cells...)
	}
	return nil
}
