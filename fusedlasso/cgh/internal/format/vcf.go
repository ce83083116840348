package format

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/internal/table"
)

// vcf is a VCF of one sample's copy-number segments. The mean is INFO's
// FOLD_CHANGE_LOG, as package cgh and CNVkit write it, or else the sample's CN.
type vcf struct{}

const vcfFilter, vcfInfo, vcfFormat, vcfSample = 6, 7, 8, 9

func (vcf) preface(first string, rest *lines) (p preface, ok bool) {
	if !strings.HasPrefix(first, "##fileformat=VCF") {
		return p, false
	}
	header, _ := rest.find("#CHROM")
	if names := strings.Split(header, "\t"); len(names) > vcfSample {
		p.sample = strings.TrimSpace(names[vcfSample])
	}
	p.lines, p.header, p.tabbed = rest.number, "no", true
	return p, true
}

func (vcf) recognise(*input) bool { return false } // only by its preface

func (vcf) read(in *input) error {
	switch columns := len(in.folded); {
	case columns <= vcfInfo:
		return errors.New("this VCF has fewer than eight columns")
	case columns > vcfSample+1:
		return errors.New("this VCF has several samples: take them apart with bcftools view --samples")
	}
	// The rows gain columns for what the records keep in their fields.
	in.rows = vcfRows{in.rows}
	in.chromosome, in.start, in.end, in.probes, in.ratios = 0, vcfStart, vcfEnd, vcfProbes, []int{vcfMean}
	in.holdsSegments, in.oneBased, in.scale = true, true, Log2
	in.skip = func() bool { return !slices.Contains([]string{"PASS", ".", ""}, string(in.Cell(vcfFilter))) }
	return nil
}

const (
	vcfStart = vcfSample + 1 + iota
	vcfEnd
	vcfProbes
	vcfMean
)

type vcfRows struct{ rows }

func (v vcfRows) Float(column int) (float64, error) {
	switch column {
	case vcfStart:
		if length := v.info("SVLEN"); !math.IsNaN(length) {
			return max(v.info("END")-math.Abs(length)+1, 1), nil
		}
		position, err := v.rows.Float(1)
		if alt := v.rows.Cell(4); len(alt) > 0 && alt[0] == '<' && position > 1 {
			position++ // a symbolic allele stands on the base before it
		}
		return position, err
	case vcfEnd:
		return v.info("END"), nil
	case vcfProbes:
		return v.info("PROBES"), nil
	}
	if mean := v.info("FOLD_CHANGE_LOG"); !math.IsNaN(mean) {
		return mean, nil
	}
	if len(v.Names()) > vcfSample {
		keys, values := strings.Split(string(v.rows.Cell(vcfFormat)), ":"), strings.Split(string(v.rows.Cell(vcfSample)), ":")
		if i := slices.Index(keys, "CN"); i >= 0 && i < len(values) {
			return Copies.segmentLog2(number(values[i])), nil
		}
	}
	return 0, v.Errorf(column, "%s has no FOLD_CHANGE_LOG, and the sample no CN: only a VCF of copy numbers can be read", table.Quote(v.rows.Cell(vcfInfo)))
}

func (v vcfRows) Cell(column int) []byte {
	if column >= vcfStart {
		column = vcfInfo
	}
	return v.rows.Cell(column)
}

func (v vcfRows) Errorf(column int, format string, args ...any) error {
	return v.rows.Errorf(min(column, vcfInfo), format, args...)
}

// info returns the number under a key of INFO, or NaN.
func (v vcfRows) info(key string) float64 {
	for field := range strings.SplitSeq(string(v.rows.Cell(vcfInfo)), ";") {
		if value, ok := strings.CutPrefix(field, key+"="); ok {
			return number(value)
		}
	}
	return math.NaN()
}

func number(text string) float64 {
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		return v
	}
	return math.NaN()
}
