package vector

import (
	"context"

	"github.com/fusepath/fusepath/internal/parallel"
)

const (
	// A tile of sums fills twelve of the sixteen vector registers.
	tileRows, panelWidth = 4, 12
	// A panel of this many rows stays in the first cache while others pass it.
	chunkRows = 192
	// A band of this many columns of a chunk stays in the second cache.
	bandWidth = 8 * panelWidth
	// A core packs about this many numbers at a time.
	packSize = 1 << 15
)

// Padded returns the size of a matrix in which [Packer.AddGram] can sum n columns.
func Padded(n int) int { return (n + panelWidth - 1) / panelWidth * panelWidth }

// A Packer holds the working memory of [Packer.AddGram]. The zero value is ready.
type Packer struct{ panels []float64 }

// AddGram adds scale * A'A to the upper triangle of a row-major matrix, on all
// cores. A has the given size, and row returns its row i, for which it may use
// the buffer. The matrix must have Padded(columns) rows and columns; what lies
// below its diagonal is left undefined.
func (p *Packer) AddGram(ctx context.Context, matrix []float64, stride int, scale float64, rows, columns int, row func(i int, buffer []float64) []float64) error {
	width := Padded(columns)
	_ = matrix[(width-1)*stride+width-1]
	if size := width * min(rows, chunkRows); len(p.panels) < size {
		p.panels = make([]float64, size)
	}
	for first := 0; first < rows; first += chunkRows {
		depth := min(chunkRows, rows-first)
		err := parallel.Spans(ctx, depth, 1+packSize/width, func(from, to int) {
			buffer := make([]float64, columns)
			for i := from; i < to; i++ {
				p.pack(row(first+i, buffer)[:columns], i, depth)
			}
		})
		if err != nil {
			return err
		}
		err = parallel.Spans(ctx, width, bandWidth, func(from, to int) {
			for j := from; j < width; j += panelWidth {
				right := p.panels[j*depth:][:panelWidth*depth]
				for i := from; i < min(to, j+panelWidth); i += tileRows {
					addTile(matrix[i*stride+j:], stride, scale, p.panels[(i-i%panelWidth)*depth+i%panelWidth:], right)
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// pack deals row i of a chunk among the panels.
func (p *Packer) pack(row []float64, i, depth int) {
	at := i * panelWidth
	for ; len(row) >= panelWidth; row, at = row[panelWidth:], at+depth*panelWidth {
		copy(p.panels[at:], row[:panelWidth])
	}
	if len(row) > 0 {
		last := p.panels[at:][:panelWidth]
		clear(last[copy(last, row):])
	}
}

func addTile(tile []float64, stride int, scale float64, left, right []float64) {
	if hasAVX2 {
		addTileAVX2(tile, stride, scale, left, right)
	} else {
		addTilePlain(tile, stride, scale, left, right)
	}
}
