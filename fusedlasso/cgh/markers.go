package cgh

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/table"
)

// Markers gathers the markers file that GISTIC takes beside a SEG file: the start
// of every probe and both ends of every segment, each once. The zero value is empty.
type Markers struct {
	byKey map[string]markerList
}

type markerList struct {
	chromosome string
	positions  []int // in order
}

// Add takes in a sample's positions, and keeps none of its data.
func (m *Markers) Add(sample Sample) {
	for _, c := range sample.Chromosomes {
		m.add(c.Name, c.Start...)
	}
	ends := map[string][]int{}
	for _, s := range fromOne(sample.Segments) {
		m.add(s.Chromosome) // which keeps the first spelling
		ends[s.Chromosome] = append(ends[s.Chromosome], s.Start, s.End)
	}
	for chromosome, positions := range ends {
		m.add(chromosome, positions...)
	}
}

func (m *Markers) add(chromosome string, positions ...int) {
	if m.byKey == nil {
		m.byKey = map[string]markerList{}
	}
	key := chromosomeKey(chromosome)
	list, seen := m.byKey[key]
	if !seen {
		list.chromosome = chromosome
	}
	known := list.positions
	for _, position := range positions {
		if _, found := slices.BinarySearch(known, max(position, 1)); !found {
			list.positions = append(list.positions, max(position, 1))
		}
	}
	if len(list.positions) > len(known) { // the samples of one array add nothing to the first
		slices.Sort(list.positions)
		list.positions = slices.Compact(list.positions)
	}
	m.byKey[key] = list
}

// Write writes the name, the chromosome and the position of each marker, under a header.
func (m *Markers) Write(w io.Writer) error {
	if len(m.byKey) == 0 {
		return errors.New("there are no markers")
	}
	out := table.NewWriter(w, '\t')
	out.Row("Marker Name", "Chromosome", "Marker Position")
	for _, key := range slices.SortedFunc(maps.Keys(m.byKey), genome.CompareKeys) {
		list := m.byKey[key]
		for _, position := range list.positions {
			writeName(out, fmt.Sprintf("%s:%d", list.chromosome, position))
			writeName(out, list.chromosome)
			out.Int(int64(position))
			out.EndRow()
		}
	}
	return out.Flush()
}

// SaveMarkers writes the [Markers] of all samples. On failure an existing file is left as it was.
func (r *Result) SaveMarkers(path string) error {
	var markers Markers
	for _, sample := range r.samples() {
		markers.Add(sample)
	}
	return atomicfile.Write(path, markers.Write)
}
