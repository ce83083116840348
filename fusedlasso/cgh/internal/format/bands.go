package format

import (
	"context"
	"errors"
	"regexp"

	"github.com/fusepath/fusepath/fusedlasso/cgh/internal/genome"
	"github.com/fusepath/fusepath/internal/table"
)

// Band is cgh.Band.
type Band struct {
	Name       string
	Chromosome string
	Start, End int
	Stain      string
}

var giemsaStain = regexp.MustCompile(`^(gneg|gpos\d*|gvar|acen|stalk)$`)

// ReadBands reads UCSC's cytoBand table: chromosome, start from 0, end, name and stain.
func ReadBands(ctx context.Context, data any) ([]Band, error) {
	const name, stain = 3, 4
	s, err := open(data, table.Options{})
	if err != nil {
		return nil, err
	}
	defer s.close()
	if len(s.Names()) != stain+1 {
		return nil, s.wrap(errors.New("it is not UCSC's cytoBand table, whose columns are chrom, chromStart, chromEnd, name and gieStain"))
	}
	in := newInput(s, Options{})
	in.chromosome, in.start, in.end = 0, 1, 2
	var bands []Band
	err = in.eachRow(ctx, nil, func() error {
		if !giemsaStain.Match(in.Cell(stain)) {
			return in.Errorf(stain, "%s is not a stain of UCSC's cytoBand table, such as gneg, gpos50 or acen", table.Quote(in.Cell(stain)))
		}
		start, end, err := in.requiredInterval()
		bands = append(bands, Band{string(in.Cell(name)), genome.Name(in.Cell(0)), start, end, string(in.Cell(stain))})
		return err
	})
	if err == nil && bands == nil {
		err = s.wrap(errors.New("there are no bands"))
	}
	return bands, err
}
