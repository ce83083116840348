package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/fusepath/fusepath/fusedlasso"
)

func init() {
	register("series", "Score the default fit of series whose changes people marked.", &seriesCommand{})
}

type seriesCommand struct {
	Folder string `arg:"" type:"existingdir" help:"Has annotations.json, as the Turing Change Point Dataset does, and NAME.csv with a column value for each series in it."`
}

// markMargin is how many rows a change may lie from its mark.
const markMargin = 5

func (c *seriesCommand) Run(ctx context.Context, out io.Writer) error {
	file := filepath.Join(c.Folder, "annotations.json")
	content, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	var annotations map[string]map[string][]int // by series, then by person
	if err := json.Unmarshal(content, &annotations); err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	printHeader(out, "Series", "Rows", "Segments", "F1", "Covering")
	var meanF1, meanCovering float64
	for _, name := range slices.Sorted(maps.Keys(annotations)) {
		fit, err := fusedlasso.Fit1D(filepath.Join(c.Folder, name+".csv"), "value", fusedlasso.Options{Context: ctx})
		if err != nil {
			return err
		}
		first, err := fit.Segments().Floats("first")
		if err != nil {
			return err
		}
		found, rows := []int{0}, len(fit.Observed())
		for _, row := range first[1:] {
			found = append(found, int(row))
		}
		f1, covering := scoreChanges(found, slices.Collect(maps.Values(annotations[name])), rows)
		meanF1, meanCovering = meanF1+f1/float64(len(annotations)), meanCovering+covering/float64(len(annotations))
		printRow(out, name, fmt.Sprint(rows), fmt.Sprint(len(found)), fmt.Sprintf("%.2f", f1), fmt.Sprintf("%.2f", covering))
	}
	printRow(out, "mean", "", "", fmt.Sprintf("%.3f", meanF1), fmt.Sprintf("%.3f", meanCovering))
	return nil
}

// scoreChanges returns the two scores of van den Burg and Williams (2020). Row 0 counts as a change.
func scoreChanges(found []int, people [][]int, rows int) (f1, covering float64) {
	var union []int
	recall := 0.0
	for _, marks := range people {
		marks = slices.Compact(slices.Sorted(slices.Values(append([]int{0}, marks...))))
		union = append(union, marks...)
		recall += matchedMarks(marks, found) / float64(len(marks)*len(people))
		covering += coveringOf(append(marks, rows), append(slices.Clone(found), rows)) / float64(len(people))
	}
	slices.Sort(union)
	precision := matchedMarks(slices.Compact(union), found) / float64(len(found))
	return 2 * precision * recall / (precision + recall), covering
}

// matchedMarks lets each mark in turn take the nearest change that is left.
func matchedMarks(marks, found []int) (count float64) {
	left := slices.Clone(found)
	for _, mark := range marks {
		nearest, least := -1, markMargin+1
		for k, row := range left {
			if distance := max(row-mark, mark-row); distance < least {
				nearest, least = k, distance
			}
		}
		if nearest >= 0 {
			left, count = slices.Delete(left, nearest, nearest+1), count+1
		}
	}
	return count
}

// coveringOf averages, over the marked segments by their lengths, the best overlap with one that was found.
func coveringOf(marked, found []int) (total float64) {
	for i := 1; i < len(marked); i++ {
		best := 0.0
		for j := 1; j < len(found); j++ {
			both, either := min(marked[i], found[j])-max(marked[i-1], found[j-1]), max(marked[i], found[j])-min(marked[i-1], found[j-1])
			best = max(best, float64(both)/float64(either))
		}
		total += best * float64(marked[i]-marked[i-1])
	}
	return total / float64(marked[len(marked)-1])
}
