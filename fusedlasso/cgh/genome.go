package cgh

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/fusepath/fusepath/internal/table"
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

// chromosomeName is a cell as it is written, unless it is missing or a whole
// number that has been through a column of floats, such as 1.0.
func chromosomeName(cell []byte) string {
	name := width.Fold.String(string(cell))
	number, isNumber := table.ParseNumber([]byte(strings.Replace(name, ",", ".", 1)), '.')
	switch {
	case isNumber && math.IsNaN(number):
		return ""
	case isNumber && !isDigits(name) && number >= 0 && number < 1000 && number == math.Trunc(number):
		return strconv.Itoa(int(number))
	}
	return name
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
	if isDigits(key) {
		return cmp.Or(strings.TrimLeft(key, "0"), "0")
	}
	return key
}

// otherContig is the rank of all but the numbered chromosomes, X, Y and M.
const otherContig = 4

func chromosomeRank(key string) int {
	if isDigits(key) {
		return 0
	}
	if i := strings.Index("XYM", key); i >= 0 && len(key) == 1 {
		return 1 + i
	}
	return otherContig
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
