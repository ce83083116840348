package fusedlasso

import (
	"fmt"
	"math"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/graph"
	"github.com/fusepath/fusepath/internal/picture"
	"github.com/fusepath/fusepath/internal/shrink"
)

// A denoiser fills in a result, one group of channels of one volume at a time.
type denoiser struct {
	DenoiseOptions
	result      *Denoised
	done, total float64 // in channels of planes
}

func (d *denoiser) run() error {
	file := d.result.before
	volumes := file.Volumes
	if d.result.joined = d.Volume && len(volumes) < len(file.Planes); !d.result.joined {
		volumes = nil
		for i := range file.Planes {
			volumes = append(volumes, []int{i})
		}
	}
	d.result.chosen, d.result.lambda1 = d.chooses(), d.Lambda1
	if d.Volume && !d.result.joined {
		d.result.notef("there are no slices to join, so each plane is denoised on its own")
	}
	for _, p := range file.Planes {
		d.total += float64(len(p.Channels) - min(p.Alpha, 1))
	}
	for _, planes := range volumes {
		for _, channels := range d.channelGroups(file.Planes[planes[0]]) {
			if err := d.fit(newVoxels(file, planes, channels)); err != nil {
				return err
			}
		}
	}
	d.result.addNotes()
	return d.Context.Err()
}

// channelGroups returns the channels that are fitted together. Alpha is in none.
func (d *denoiser) channelGroups(p *picture.Plane) (groups [][]int) {
	first := 0
	if p.Model == picture.RGB && d.chooses() {
		groups, first = [][]int{{0, 1, 2}}, 3
	}
	for c := first; c < len(p.Channels); c++ {
		if c == 0 || c != p.Alpha {
			groups = append(groups, []int{c})
		}
	}
	return groups
}

func (d *denoiser) fit(v *voxels) error {
	start, share := d.done, float64(len(v.planes)*len(v.channels))
	d.done += share
	whole, err := v.join([]box{v.extent}, nil)
	if err != nil || whole.graph.Len() == 0 {
		return err
	}
	sample, choosing := whole, 0.0
	if d.chooses() {
		if sample, err = v.noiseSample(whole); err != nil {
			return err
		}
		choosing = min(4*float64(sample.graph.Len())/float64(whole.graph.Len()), 0.8)
	}
	mixes := v.mixes()
	fitted := make([][]float64, len(v.channels))
	for c := range fitted {
		fitted[c] = make([]float64, whole.graph.Len())
	}
	for k, mix := range mixes {
		// stage reports a call's progress as the part of this mix's work from a to b.
		stage := func(a, b float64) graph.Options {
			return graph.Options{Progress: func(fraction float64) {
				if d.Progress != nil {
					d.Progress((start + share*(float64(k)+a+fraction*(b-a))/float64(len(mixes))) / d.total)
				}
			}}
		}
		y := v.values(mix, whole)
		// Any more than this fuses nothing further, and may overflow.
		enough := (slices.Max(y) - slices.Min(y)) * float64(len(y))
		strength := Strength{Plane: v.planes[0], Channel: mix.name, Lambda2: d.Lambda2}
		lambda2 := min(d.Lambda2*v.unit(), enough)
		if d.chooses() {
			choice, err := graph.ChooseSURE(d.Context, v.values(mix, sample), sample.graph, stage(0, choosing))
			if err != nil {
				return fmt.Errorf("choosing lambda2: %w", err)
			}
			var sigma float64
			lambda2, sigma = v.discountTexture(mix, choice)
			strength.Lambda2, strength.Noise = lambda2/mix.gain()/v.unit(), sigma/mix.gain()/v.unit()
		}
		beta, err := graph.Solve(d.Context, y, whole.graph, 0, lambda2, stage(choosing, 1))
		if err != nil {
			return err
		}
		mix.spread(beta, fitted)
		d.result.strengths = append(d.result.strengths, strength)
	}
	d.store(v, whole, fitted)
	return nil
}

// store applies lambda1, and rounds the fit to the picture's type of sample.
func (d *denoiser) store(v *voxels, nodes region, fitted [][]float64) {
	lambda1 := min(d.Lambda1*v.unit(), math.MaxFloat64)
	for k, c := range v.channels {
		for _, i := range v.planes {
			d.result.after.Planes[i].Channels[c] = slices.Clone(v.file.Planes[i].Channels[c])
		}
		for node, value := range fitted[k] {
			layer, pixel := v.split(nodes.voxel(node))
			p := d.result.after.Planes[v.planes[layer]]
			value = v.fromBlack(p.Type.Nearest(shrink.Soft(value, lambda1)))
			p.Channels[c][pixel] = p.Storable(value, p.Channels[c][pixel])
		}
	}
}
