package format

// countFromOne moves the starts of intervals that count from 0, and gives bins their ends.
func (in *input) countFromOne(profiles []Profile) {
	if in.end == absent && in.locus == absent {
		if in.binned {
			closeBins(profiles)
		}
		return
	}
	if in.oneBased {
		return
	}
	if !in.opt.Columns.ZeroBased && binsCountFromOne(profiles) {
		in.notef("each bin starts one past the end of the last, so they count from 1 (overrule with %v)", zeroBasedOption)
		return
	}
	moved := map[*int]bool{} // the samples of a wide table may share their starts
	for _, p := range profiles {
		for _, c := range p.Chromosomes {
			if moved[&c.Start[0]] {
				continue
			}
			moved[&c.Start[0]] = true
			for i, end := range c.End {
				c.Start[i] = min(c.Start[i]+1, end)
			}
		}
	}
}

func (in *input) countSegmentsFromOne(samples []Sample) {
	if in.oneBased {
		return
	}
	for _, sample := range samples {
		for i, s := range sample.Segments {
			sample.Segments[i].Start = min(s.Start+1, s.End)
		}
	}
}

// binsCountFromOne tells 1-100, 101-200 from 0-100, 100-200. Probes that do not touch tell nothing.
func binsCountFromOne(profiles []Profile) bool {
	var pairs, closed, halfOpen int
	for _, p := range profiles {
		for _, c := range p.Chromosomes {
			if c.Start[0] == 0 {
				return false
			}
			for i := 1; i < len(c.Start); i++ {
				switch pairs++; {
				case c.Start[i] == c.End[i-1]:
					halfOpen++
				case c.Start[i] == c.End[i-1]+1 && c.Start[i] < c.End[i]:
					closed++
				}
			}
		}
	}
	return 4*closed > pairs && closed > 10*halfOpen
}

// closeBins ends each bin where the next would start, if most are evenly spaced.
// The targets of an exome are not, and stay points.
func closeBins(profiles []Profile) {
	steps, pairs, width := map[int]int{}, 0, 0
	for _, p := range profiles {
		for _, c := range p.Chromosomes {
			for i := 1; i < len(c.Start); i++ {
				step := c.Start[i] - c.Start[i-1]
				if steps[step]++; steps[step] > steps[width] {
					width = step
				}
			}
			pairs += len(c.Start) - 1
		}
	}
	if width == 0 || 2*steps[width] <= pairs {
		return
	}
	for _, p := range profiles {
		for i, c := range p.Chromosomes {
			ends := make([]int, len(c.Start))
			for k, start := range c.Start {
				ends[k] = start + width - 1
			}
			p.Chromosomes[i].End = ends
		}
	}
}
