package cgh

import (
	"bufio"
	"cmp"
	"fmt"
	"regexp"
)

// The keys of INFO are CNVkit's.
const vcfDefinitions = `##ALT=<ID=DEL,Description="Loss">
##ALT=<ID=DUP,Description="Gain or amplification">
##INFO=<ID=END,Number=1,Type=Integer,Description="Last base of the segment">
##INFO=<ID=SVTYPE,Number=1,Type=String,Description="DEL or DUP">
##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="Length of the segment, negative for a loss">
##INFO=<ID=IMPRECISE,Number=0,Type=Flag,Description="The breakpoints lie somewhere between probes">
##INFO=<ID=FOLD_CHANGE_LOG,Number=1,Type=Float,Description="Mean log2 ratio">
##INFO=<ID=PROBES,Number=1,Type=Integer,Description="Number of probes">
##INFO=<ID=CALL,Number=1,Type=String,Description="loss, neutral, gain or amplification">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype; ratios do not tell on how many homologues a change lies">
##FORMAT=<ID=CN,Number=1,Type=Integer,Description="Copies in a tumour cell">
`

var vcfContig = regexp.MustCompile(`^[0-9A-Za-z!$%&+./:;?@^_|~-][0-9A-Za-z!#$%&*+./:;=?@^_|~-]*$`)

// writeVCF gives a neutral segment a record with no ALT, which tells it from a stretch that was not measured.
func writeVCF(w *Writer, sample Sample) error {
	out := bufio.NewWriter(w.raw)
	fmt.Fprint(out, "##fileformat=VCFv4.2\n##source=fusepath\n")
	segments, declared := fromOne(sample.Segments), map[string]bool{}
	for _, s := range segments {
		if !vcfContig.MatchString(s.Chromosome) {
			return fmt.Errorf("VCF does not allow a chromosome called %q: rename it, or write SEG", s.Chromosome)
		}
		if !declared[s.Chromosome] {
			declared[s.Chromosome] = true
			fmt.Fprintf(out, "##contig=<ID=%s>\n", s.Chromosome)
		}
	}
	fmt.Fprintf(out, "%s#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t%s\n", vcfDefinitions, cmp.Or(oneCell.Replace(sample.Name), "sample"))
	for _, s := range segments {
		position, alt, genotype := s.Start, ".", "0/0"
		info := fmt.Sprintf("END=%d", s.End)
		if s.Call != Neutral {
			kind, length := "DUP", s.End-s.Start+1
			if s.Call == Loss {
				kind, length = "DEL", -length
			}
			position, alt, genotype = max(s.Start-1, 1), "<"+kind+">", "./1" // on the base before the change
			info += fmt.Sprintf(";SVTYPE=%s;SVLEN=%d;IMPRECISE", kind, length)
		}
		if info += fmt.Sprintf(";FOLD_CHANGE_LOG=%v;CALL=%v", rounded(s.Mean), s.Call); s.Probes > 0 {
			info += fmt.Sprintf(";PROBES=%d", s.Probes)
		}
		fields := "GT\t" + genotype
		if w.hasCopies {
			fields = fmt.Sprintf("GT:CN\t%s:%d", genotype, s.Copies)
		}
		fmt.Fprintf(out, "%s\t%d\t.\tN\t%s\t.\tPASS\t%s\t%s\n", s.Chromosome, position, alt, info, fields)
	}
	return out.Flush()
}
