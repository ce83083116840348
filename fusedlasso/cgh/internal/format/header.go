package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fusepath/fusepath/internal/option"
)

// The usual names of columns, as fold writes them.
var (
	chromosomeNames = strings.Fields("chromosome chrom chr chrs chrname chromname chromosomename chromosomeid chrnum seqnames seqname contig")
	positionNames   = strings.Fields("position pos maploc location loc coordinate bp kb positionbp positionkb posbp poskb physicalposition genomicposition chromosomeposition chrposition chrompos mapinfo")
	startNames      = strings.Fields("start chromstart chrstart startpos startposition startpositionbp startbp posstart locstart begin")
	endNames        = strings.Fields("end chromend chrend chrstop endpos endposition endpositionbp endbp posend locend stop")
	locusNames      = strings.Fields("systematicname locus chrcoord chromosomallocation region location target interval")
	sampleNames     = strings.Fields("sample sampleid samplename array arrayid patient patientid")
	weightNames     = strings.Fields("weight weights")
	geneNames       = strings.Fields("gene genes genename genesymbol nameofgene symbol")
	gcNames         = strings.Fields("gc gccontent gcpercent percentgc pctgc gcpct gcfraction")
	log2Names       = strings.Fields("log2 log2ratio log2r logrratio lrr log2fc log2foldchange log2copyratio cnlr")
	logNames        = strings.Fields("logratio logr logfc")
	log10Names      = strings.Fields("log10 log10ratio")
	linearNames     = strings.Fields("linearratio depthratio")
	vagueNames      = strings.Fields("ratio value score copyratio")
	depthNames      = strings.Fields("depth coverage meandepth meancoverage averagecoverage totalcoverage readdepth count counts reads readcount readcounts")
	copyNames       = strings.Fields("copynumber cn totalcn tcn cnt ntot totalcopynumber modaltotalcn copies")
	annotationNames = strings.Fields(`clone cloneid clonename bac probe probeid probename probeset probesetid name id idref marker markerid
		snp snpid snpname feature reporter reporterid index row unnamed0 strand width band cytoband arm rmask spread map mappability
		featurenum accession length size zscore pvalue pval qvalue padj fdr description annotation comment comments note notes remark remarks`)
)

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// has reports whether there is a column of each name.
func (in *input) has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(in.folded, name) })
}

func (in *input) hasAny(lists ...[]string) bool {
	return in.where(func(column int) bool { return in.isAny(column, lists...) }) != nil
}

func (in *input) isAny(column int, lists ...[]string) bool {
	return slices.ContainsFunc(lists, func(names []string) bool { return slices.Contains(names, in.folded[column]) })
}

// namesAQuantity tells a column that is called after what it measures from one called after its sample.
func (in *input) namesAQuantity(column int) bool {
	return in.isAny(column, log2Names, logNames, log10Names, linearNames, vagueNames, depthNames, copyNames)
}

// shaped matches a table without a header against a letter for each of its first
// columns: n for numbers, t for text and ? for either.
func (in *input) shaped(pattern string) bool {
	if in.HasHeader() || len(in.folded) < len(pattern) {
		return false
	}
	for column, kind := range pattern {
		if kind != '?' && in.Numeric(column) != (kind == 'n') {
			return false
		}
	}
	return true
}

// call gives the columns of a table without a header their usual names.
func (in *input) call(names ...string) { copy(in.folded, names) }

// named takes the column that the user names, exactly or else in any letter case.
func (in *input) named(name string) int {
	if name == "" {
		return absent
	}
	found := in.where(func(column int) bool { return in.Names()[column] == name })
	if found == nil {
		found = in.where(func(column int) bool { return strings.EqualFold(in.Names()[column], name) })
	}
	switch {
	case found == nil:
		in.failf("there is no column %q: the columns are %s", name, in.list(nil))
	case len(found) > 1:
		in.failf("%d columns are called %q: rename all but one", len(found), name)
	case in.taken[found[0]]:
		in.failf("the column %q is chosen twice", name)
	default:
		in.taken[found[0]] = true
		return found[0]
	}
	return absent
}

// first takes the free column that comes first among the names.
func (in *input) first(names ...string) int {
	for _, name := range names {
		if found := in.where(func(column int) bool { return !in.taken[column] && in.folded[column] == name }); found != nil {
			in.taken[found[0]] = true
			return found[0]
		}
	}
	return absent
}

// fill gives an open role to the first of the named columns.
func (in *input) fill(role *int, names ...string) {
	if *role == absent {
		*role = in.first(names...)
	}
}

// usual gives an open role to the only free column with one of its names.
func (in *input) usual(role *int, what string, names []string) {
	found := in.where(func(column int) bool { return !in.taken[column] && in.isAny(column, names) })
	if *role != absent || found == nil {
		return
	}
	if len(found) > 1 {
		in.failf("each of the columns %s could be the %s: drop the others with %v", in.list(found), what, ignoreOption)
	}
	*role, in.taken[found[0]] = found[0], true
}

func (in *input) where(match func(column int) bool) (columns []int) {
	for column := range in.folded {
		if match(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// list quotes the names of some columns, or with nil of all.
func (in *input) list(columns []int) string {
	if columns == nil {
		columns = in.where(func(int) bool { return true })
	}
	const most = 20
	var names []string
	for _, column := range columns[:min(len(columns), most)] {
		names = append(names, fmt.Sprintf("%.60q", in.Names()[column]))
	}
	if len(columns) > most {
		names = append(names, fmt.Sprintf("and %d more", len(columns)-most))
	}
	return strings.Join(names, ", ")
}

func (in *input) failf(format string, args ...any) {
	if in.err == nil {
		in.err = option.Errorf(format, args...)
	}
}

func (in *input) notef(format string, args ...any) {
	in.notes = append(in.notes, fmt.Sprintf(format, args...))
}
