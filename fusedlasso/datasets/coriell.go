package datasets

import _ "embed" // for the Coriell arrays

//go:embed coriell.tsv
var coriellTSV string

// CoriellCredit names the source and the terms of the Coriell arrays.
const CoriellCredit = "Snijders et al., Nature Genetics 29, 263-264 (2001), " +
	"as distributed in Bioconductor's DNAcopy (GPL 2 or later)"

// CoriellTSV returns two real CGH arrays, of the cell lines GM05296 and GM13330,
// as tab-separated text with the columns Clone, Chromosome, Position,
// Coriell.05296 and Coriell.13330.
//
// There are 2,271 clones. Positions are in kb, and some are repeated or out of
// order; chromosome 23 is X; a missing log2 ratio is NA. GM05296 gains part of
// chromosome 10 and loses part of 11. GM13330 gains the end of chromosome 1 and
// loses the end of 4.
//
// The data keep their own terms: see [CoriellCredit].
func CoriellTSV() string { return coriellTSV }
