package format

import (
	"errors"
	"regexp"
	"strings"
)

// illumina is what GenomeStudio exports and PennCNV reads: a Final Report, which
// is a long table under [Header] and [Data], or a table with the columns
// NAME.Log R Ratio, NAME.B Allele Freq and NAME.GType for each sample.
type illumina struct{}

func (illumina) preface(first string, rest *lines) (preface, bool) {
	if firstCell(first) != "[Header]" {
		return preface{}, false
	}
	if _, ok := rest.find("[Data]"); !ok {
		return preface{}, true
	}
	return preface{lines: rest.number, header: "yes"}, true
}

// R turns the spaces into points, and other programs into underscores.
var illuminaRatio = regexp.MustCompile(`(?i)^(.+)[._ ](log[._ ]?r[._ ]?ratio|lrr)$`)

func illuminaSample(column string) (string, bool) { return submatch(illuminaRatio, column) }

func submatch(pattern *regexp.Regexp, column string) (string, bool) {
	if match := pattern.FindStringSubmatch(column); match != nil {
		return strings.TrimSpace(match[1]), true
	}
	return "", false
}

func (in *input) hasMatch(pattern *regexp.Regexp) bool {
	return in.where(func(column int) bool { return pattern.MatchString(in.Names()[column]) }) != nil
}

func (illumina) recognise(in *input) bool {
	return in.has("logrratio") && in.hasAny([]string{"snpname", "ballelefreq"}) || in.hasMatch(illuminaRatio) && !in.hasAny(probeCountNames)
}

func (illumina) read(in *input) error {
	in.values(Log2, "logrratio")
	if in.samplesBy(illuminaSample); in.ratios == nil {
		return errors.New("this Illumina report has no Log R Ratio: export it again with that column, and with Chr and Position")
	}
	if in.names == nil {
		in.fill(&in.sample, "sampleid", "samplename")
	}
	if in.fill(&in.chromosome, chromosomeNames...); in.chromosome == absent {
		return errors.New("the markers have no positions: export the file again with Chr and Position, or join them from the array's manifest or PennCNV's .pfb file")
	}
	in.skip = func() bool { return string(in.Cell(in.chromosome)) == "0" } // not mapped
	return nil
}
