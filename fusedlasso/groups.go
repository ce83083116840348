package fusedlasso

import "github.com/fusepath/fusepath/fusedlasso/graph"

// components labels the parts of g that hang together by fused edges, in the
// order of their first nodes.
func components(g *graph.Graph, fused func(u, v int) bool) []int {
	parent := sequence(g.Len())
	root := func(node int) int {
		for ; parent[node] != node; node = parent[node] {
			parent[node] = parent[parent[node]]
		}
		return node
	}
	for _, e := range g.Edges() {
		if fused(e[0], e[1]) {
			u, v := root(e[0]), root(e[1])
			parent[max(u, v)] = min(u, v)
		}
	}
	labels, count := make([]int, g.Len()), 0
	for node := range labels {
		if first := root(node); first < node {
			labels[node] = labels[first]
		} else {
			labels[node], count = count, count+1
		}
	}
	return labels
}

// labelsOf numbers the rows of a series by the segments that have these ends.
func labelsOf(ends []int) []int {
	labels, start := make([]int, ends[len(ends)-1]), 0
	for label, end := range ends {
		for ; start < end; start++ {
			labels[start] = label
		}
	}
	return labels
}

// nonzeroGroups counts the groups, numbered in order of their first members, that are not at 0.
func nonzeroGroups(coefficients []float64, labels []int) (count int) {
	next := 0
	for i, label := range labels {
		if label == next {
			if next++; coefficients[i] != 0 {
				count++
			}
		}
	}
	return count
}

// numberedInOrder numbers equal keys alike, from 0 in order of appearance.
func numberedInOrder[K comparable](keys []K) []int {
	labels, index := make([]int, len(keys)), map[K]int{}
	for i, key := range keys {
		label, seen := index[key]
		if !seen {
			label, index[key] = len(index), len(index)
		}
		labels[i] = label
	}
	return labels
}
