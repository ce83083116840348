package format

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/table"
)

// Gene is cgh.Gene.
type Gene struct {
	Name       string
	Chromosome string
	Start, End int
}

// ReadGenes returns the stretches that an annotation gives to genes: BED with
// names, GTF, GFF3, UCSC's refFlat, or a table with a header. A gene may have several.
func ReadGenes(ctx context.Context, data any) ([]Gene, error) {
	s, err := open(data, table.Options{})
	if err != nil {
		return nil, err
	}
	defer s.close()
	in := newInput(s, Options{})
	nameOf, err := in.findGeneColumns()
	if err != nil {
		return nil, s.wrap(err)
	}
	var genes []Gene
	err = in.eachRow(ctx, nil, func() error {
		name := nameOf()
		if name == "" {
			return nil
		}
		start, end, err := in.requiredInterval()
		g := Gene{name, refSeqChromosome(genome.Name(in.Cell(in.chromosome))), start, end}
		// A GTF has millions of rows, and most lie within the gene of the row before.
		if n := len(genes) - 1; n < 0 || genes[n].Name != name || genes[n].Chromosome != g.Chromosome || start < genes[n].Start || end > genes[n].End {
			g.Name = strings.Clone(name) // and not the whole row
			genes = append(genes, g)
		}
		return err
	})
	if err == nil && genes == nil {
		err = s.wrap(errors.New("no row names a gene"))
	}
	return genes, err
}

// requiredInterval returns the row's start and end, counted from 1.
func (in *input) requiredInterval() (start, end int, err error) {
	switch start, end, err = in.interval(); {
	case err != nil:
	case genome.Name(in.Cell(in.chromosome)) == "":
		err = in.Errorf(in.chromosome, "the chromosome is missing")
	case start == noPosition:
		err = in.Errorf(in.start, "the start or the end is missing")
	case !in.oneBased:
		start = min(start+1, end)
	}
	return start, end, err
}

func (in *input) findGeneColumns() (nameOf func() string, err error) {
	switch {
	case in.preface.format == nimblegen{} && len(in.folded) > gffAttributes || in.shaped("?ttnn?t?t"):
		in.chromosome, in.start, in.end, in.oneBased = 0, 3, 4, true
		return in.gffGene, nil
	case in.shaped("???tnnnn"):
		in.call("gene", "transcript", "chromosome", "strand", "start", "end")
	case in.preface.format == gatk{} && in.shaped("?nn?t"): // Picard's interval list
		in.call("chromosome", "start", "end", "strand", "gene")
	case in.shaped("?nnt"):
		in.call("chromosome", "start", "end", "gene")
	}
	in.fill(&in.chromosome, append(slices.Clip(chromosomeNames), "chromosomescaffoldname")...)
	in.fill(&in.start, append(slices.Clip(startNames), "txstart", "genestartbp")...)
	in.fill(&in.end, append(slices.Clip(endNames), "txend", "geneendbp")...)
	in.fill(&in.gene, append(slices.Clip(geneNames), "hgncsymbol", "name2", "name")...)
	if min(in.chromosome, in.start, in.end, in.gene) == absent {
		return nil, errors.New("it is no list of genes: give BED with their names in column 4, GTF, GFF3 or refFlat")
	}
	in.oneBased = in.preface.format == gatk{} || in.folded[in.start] == "genestartbp" // BioMart's
	return func() string { return string(in.Cell(in.gene)) }, nil
}

const gffType, gffAttributes = 2, 8

// gffGene returns the gene that a row of GTF or GFF3 is or belongs to, if it says.
func (in *input) gffGene() string {
	isGene := strings.HasSuffix(string(in.Cell(gffType)), "gene")
	attributes := string(in.Cell(gffAttributes))
	name := cmp.Or(attribute(attributes, "gene_name"), attribute(attributes, "gene"))
	if name == "" && isGene {
		name = attribute(attributes, "Name")
	}
	if name == "" {
		name = attribute(attributes, "gene_id")
	}
	if name == "" && isGene {
		name = attribute(attributes, "ID")
	}
	return name
}

// attribute finds key "value", as in GTF, or key=value, as in GFF3.
func attribute(attributes, key string) string {
	for field := range strings.SplitSeq(attributes, ";") {
		if value, ok := strings.CutPrefix(strings.TrimSpace(field), key); ok && value != "" && (value[0] == ' ' || value[0] == '=') {
			return strings.Trim(value[1:], `" `)
		}
	}
	return ""
}

var humanAccession = regexp.MustCompile(`^NC_0000(0[1-9]|1\d|2[0-4])\.\d+$`)

// refSeqChromosome gives NCBI's accessions of the human chromosomes their usual names.
func refSeqChromosome(name string) string {
	match := humanAccession.FindStringSubmatch(name)
	if match == nil {
		return name
	}
	n, _ := strconv.Atoi(match[1]) // two digits
	return cmp.Or(map[int]string{23: "X", 24: "Y"}[n], strconv.Itoa(n))
}
