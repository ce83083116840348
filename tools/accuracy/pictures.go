package main

import (
	"context"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/internal/picture"
)

func init() {
	register("pictures", "Add noise to photographs, denoise them, and print the PSNR.", &picturesCommand{})
}

type picturesCommand struct {
	Folder string    `arg:"" type:"existingdir" help:"A folder of 8-bit photographs with little noise: PNG, JPEG or TIFF."`
	Noise  []float64 `default:"10,25" help:"Standard deviations of the noise, in levels out of 255."`
	Share  []float64 `default:"0.6,1" help:"Fixed values of lambda2 to try, as shares of the noise."`
}

func (c *picturesCommand) Run(ctx context.Context, out io.Writer) error {
	names, photographs, err := readPhotographs(c.Folder)
	if err != nil {
		return err
	}
	header := []string{"Photograph", "Noise", "Noisy", "Default", "Each channel by SURE"}
	for _, share := range c.Share {
		header = append(header, fmt.Sprintf("lambda2 = %v noise", share))
	}
	printHeader(out, header...)
	for _, noise := range c.Noise {
		row := func(name string, scores []float64) {
			cells := []string{name, fmt.Sprint(noise)}
			for _, score := range scores {
				cells = append(cells, fmt.Sprintf("%.2f", score))
			}
			printRow(out, cells...)
		}
		means := make([]float64, len(header)-2)
		for i, clean := range photographs {
			scores, err := c.score(ctx, clean, noise)
			if err != nil {
				return fmt.Errorf("%s: %w", names[i], err)
			}
			row(names[i], scores)
			floats.AddScaled(means, 1/float64(len(names)), scores)
		}
		row("**mean**", means)
	}
	return nil
}

func readPhotographs(folder string) (names []string, photographs []image.Image, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, nil, err
	}
	for _, entry := range entries {
		if _, err := picture.FormatOf(entry.Name()); err != nil {
			continue
		}
		file, err := picture.Read(filepath.Join(folder, entry.Name()), picture.UsualLimit)
		if err != nil {
			return nil, nil, err
		}
		p := file.Planes[0]
		names, photographs = append(names, entry.Name()), append(photographs, p.Image(0, p.Type.Full()))
	}
	if names == nil {
		return nil, nil, fmt.Errorf("there are no pictures in %s", folder)
	}
	return names, photographs, nil
}

// score returns the PSNR of the noisy picture and of each way to denoise it.
func (c *picturesCommand) score(ctx context.Context, clean image.Image, noise float64) ([]float64, error) {
	const seed = 1
	noisy := datasets.WithNoise(clean, noise, seed)
	truth, samples := picture.FromImage(datasets.WithNoise(clean, 0, seed)), picture.FromImage(noisy)
	var apart []*picture.Plane
	for _, channel := range samples.Channels {
		apart = append(apart, &picture.Plane{Rows: samples.Rows, Cols: samples.Cols, Type: samples.Type, Model: picture.Grey, Channels: [][]float64{channel}})
	}
	type trial struct {
		data    any
		lambda2 float64
	}
	trials := []trial{{noisy, 0}, {picture.Stack(apart...), 0}}
	for _, share := range c.Share {
		trials = append(trials, trial{noisy, share * noise / 255})
	}
	scores := []float64{psnr(samples.Channels, truth.Channels)}
	for _, trial := range trials {
		result, err := fusedlasso.Denoise(trial.data, fusedlasso.DenoiseOptions{Lambda2: trial.lambda2, Context: ctx})
		if err != nil {
			return nil, err
		}
		var channels [][]float64
		for i := range result.Len() {
			plane, err := result.Plane(i)
			if err != nil {
				return nil, err
			}
			channels = append(channels, plane.After...)
		}
		scores = append(scores, psnr(channels, truth.Channels))
	}
	return scores, nil
}

// psnr returns the peak signal-to-noise ratio of 8-bit channels, in decibels.
func psnr(channels, truth [][]float64) float64 {
	squares := 0.0
	for c := range channels {
		distance := floats.Distance(channels[c], truth[c], 2)
		squares += distance * distance / float64(len(channels)*len(channels[c]))
	}
	return 10 * math.Log10(255*255/squares)
}
