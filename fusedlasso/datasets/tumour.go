package datasets

import (
	"embed"
	"io"
)

//go:embed p2-20_1.cnr.gz cytoBand.hg19.txt.gz
var genomeFiles embed.FS

// TumourCredit names the source and the terms of [TumourCNR].
const TumourCredit = "p2-20_1.cnr, a test file of CNVkit, by Eric Talevich (Apache License 2.0)"

// TumourCNR returns a real, gzipped CNVkit file for cgh.Fit: the copy ratios of
// a tumour that was sequenced on a gene panel, on the assembly hg19. Its bins name
// their genes. The data keep their own terms: see [TumourCredit].
func TumourCNR() io.Reader { return openGenomeFile("p2-20_1.cnr.gz") }

// BandsHG19 returns the UCSC Genome Browser's gzipped cytoBand table of the human assembly hg19, for cgh.ReadBands.
func BandsHG19() io.Reader { return openGenomeFile("cytoBand.hg19.txt.gz") }

// A namedFile has a name for its sample and for messages, as an os.File does.
type namedFile struct {
	io.Reader
	name string
}

func (f namedFile) Name() string { return f.name }

func openGenomeFile(name string) io.Reader {
	file, err := genomeFiles.Open(name)
	if err != nil {
		panic(err) // the file is compiled in, and tested
	}
	return namedFile{file, name}
}
