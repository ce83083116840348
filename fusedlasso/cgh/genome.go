package cgh

import (
	"cmp"
	"slices"
	"strings"
)

// An Extent is the stretch of a chromosome that segments cover.
type Extent struct {
	Chromosome string
	Start, End int
}

// Genome returns every chromosome that has a segment, once, in natural order and
// as its first sample spells it. Use [CompareChromosomes] to match other spellings.
func (r *Result) Genome() []Extent {
	var genome []Extent
	index := map[string]int{}
	for _, sample := range r.samples() {
		for _, s := range sample.Segments {
			key := chromosomeKey(s.Chromosome)
			i, seen := index[key]
			if !seen {
				i, index[key] = len(genome), len(genome)
				genome = append(genome, Extent{s.Chromosome, s.Start, s.End})
			}
			genome[i].Start = min(genome[i].Start, s.Start)
			genome[i].End = max(genome[i].End, s.End)
		}
	}
	slices.SortFunc(genome, func(a, b Extent) int { return CompareChromosomes(a.Chromosome, b.Chromosome) })
	return genome
}

// CompareChromosomes orders names naturally: 1, 2, 10, X, Y, M, then other
// contigs. It returns 0 for two spellings of one chromosome, such as "chrX" and "x".
func CompareChromosomes(a, b string) int { return compareKeys(chromosomeKey(a), chromosomeKey(b)) }

func compareKeys(a, b string) int {
	return cmp.Or(cmp.Compare(chromosomeRank(a), chromosomeRank(b)), compareNatural(a, b))
}

// chromosomeKey is equal for all spellings of a chromosome.
func chromosomeKey(name string) string {
	key := strings.ToUpper(strings.TrimSpace(name))
	if bare := strings.TrimPrefix(key, "CHR"); bare != "" {
		key = bare
	}
	if key == "MT" {
		return "M"
	}
	if whole := strings.TrimSuffix(key, ".0"); isDigits(whole) { // "01", and "1.0" from a column of floats
		return cmp.Or(strings.TrimLeft(whole, "0"), "0")
	}
	return key
}

func chromosomeRank(key string) int {
	if isDigits(key) {
		return 0
	}
	if i := slices.Index([]string{"X", "Y", "M"}, key); i >= 0 {
		return 1 + i
	}
	return 4
}

// compareNatural compares runs of digits by their value, and other bytes as text.
func compareNatural(a, b string) int {
	for a != "" && b != "" {
		i, j := leadingDigits(a), leadingDigits(b)
		if i == 0 || j == 0 {
			i, j = 1, 1
		}
		if order := cmp.Or(cmp.Compare(i, j), cmp.Compare(a[:i], b[:j])); order != 0 {
			return order
		}
		a, b = a[i:], b[j:]
	}
	return cmp.Compare(a, b)
}

func leadingDigits(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}

func isDigits(s string) bool { return s != "" && leadingDigits(s) == len(s) }
