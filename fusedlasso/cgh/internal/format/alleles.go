package format

import (
	"errors"
	"regexp"
)

// alleles are the counts of reads by allele that alleleCounter, FACETS'
// snp-pileup and GATK's CollectAllelicCounts write. They are refused.
type alleles struct{}

func (alleles) recognise(in *input) bool {
	isCounts := in.has("refcount", "altcount") || in.has("counta", "countc") || in.has("file1r", "file1a")
	return isCounts && in.ratios == nil && !in.hasAny(log2Names, logNames, vagueNames)
}

func (alleles) read(*input) error {
	return errors.New("it holds counts of alleles, not ratios: give the log ratios or the read depths of the same pipeline")
}

var allelicName = regexp.MustCompile(`(?i)(^|[^a-z0-9])(m?baf|[mv]af|gtype)($|[^a-z0-9])|[a-z]baf$|b.?allele|allel.*(freq|frac|count|diff|peak|ratio)|` +
	`(^|[^a-z])(ref|alt).?(count|depth|read)|^n?.?(major|minor)(.?(cn|copy.*|allele.*))?$|^(lcn|nm(aj|in)|cn.?(major|minor))([^a-z]|$)`)

// isAllelic tells a column of allele frequencies, allele counts or genotypes.
func (in *input) isAllelic(column int) bool { return allelicName.MatchString(in.Names()[column]) }

// allelesAside explains, within a message, why such columns will not do.
func (in *input) allelesAside() string {
	if found := in.where(in.isAllelic); found != nil {
		return " (alleles, as in " + in.list(found) + ", are not ratios)"
	}
	return ""
}
