// Package genome knows how chromosomes and places on them are written.
package genome

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/fusepath/fusepath/internal/table"
)

// CompareKeys orders keys naturally: 1, 2, 10, X, Y, M, then other contigs.
func CompareKeys(a, b string) int {
	return cmp.Or(cmp.Compare(rank(a), rank(b)), CompareNatural(a, b))
}

// Name is a cell as it is written, unless it is missing or a whole
// number that has been through a column of floats, such as 1.0.
func Name(cell []byte) string {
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

// Key is equal for all spellings of a chromosome.
func Key(name string) string {
	key := strings.ToUpper(strings.TrimSpace(name))
	if bare := strings.TrimPrefix(key, "CHR"); bare != "" {
		key = bare
	}
	if accession, ok := strings.CutPrefix(key, "NC_0000"); ok {
		key = cmp.Or(humanChromosome(accession), key)
	}
	if key == "MT" {
		return "M"
	}
	if isDigits(key) {
		return cmp.Or(strings.TrimLeft(key, "0"), "0")
	}
	return key
}

// humanChromosome names the chromosome whose RefSeq accession ends so, as in 23.11 for X, or else returns "".
func humanChromosome(accession string) string {
	digits, _, _ := strings.Cut(accession, ".")
	switch n, _ := strconv.Atoi(digits); {
	case len(digits) != 2 || n < 1 || n > 24:
		return ""
	case n > 22:
		return "XY"[n-23 : n-22]
	}
	return digits
}

// otherContig is the rank of all but the numbered chromosomes, X, Y and M.
const otherContig = 4

func rank(key string) int {
	if isDigits(key) {
		return 0
	}
	if i := strings.Index("XYM", key); i >= 0 && len(key) == 1 {
		return 1 + i
	}
	return otherContig
}

// CompareNatural compares runs of digits by their value, and other bytes as text.
func CompareNatural(a, b string) int {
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

// IsContig reports whether a key is none of the numbered chromosomes, X, Y and M.
func IsContig(key string) bool { return rank(key) == otherContig }

// IsAutosome is false for the keys of X, Y, their shared part and the mitochondrion.
func IsAutosome(key string) bool { return key != "X" && key != "Y" && key != "XY" && key != "M" }

// ParseLocus reads a place such as chr2:4500001-4500060 or chr2:4500001.
func ParseLocus(locus string) (chromosome string, start, end int, ok bool) {
	colon := strings.LastIndexByte(locus, ':')
	if colon < 1 {
		return "", 0, 0, false
	}
	from, to, isInterval := strings.Cut(locus[colon+1:], "-")
	if !isInterval {
		to = from
	}
	start, startErr := strconv.Atoi(from)
	end, endErr := strconv.Atoi(to)
	// Probes of the reverse strand are written from their higher end.
	return locus[:colon], min(start, end), max(start, end), startErr == nil && endErr == nil && end >= 0
}
