package datasets

import (
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// Coriell returns the arrays of [CoriellTSV] as a frame.
func Coriell() *frame.Frame {
	f, err := frame.Parse(strings.NewReader(coriellTSV), "coriell.tsv")
	if err != nil {
		panic(err) // the text is compiled in, and tested
	}
	return f
}
