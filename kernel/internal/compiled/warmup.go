package compiled

import (
	"context"
	"fmt"

	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// WarmUp builds the library for cells, and proves that a cell can call it.
func (s *Session) WarmUp(ctx context.Context) error {
	if err := s.packages.WarmUp(ctx); err != nil {
		return err
	}
	_, err := s.Run(ctx, fmt.Sprintf("import %q\ngraph.Chain(2).Len()", toolchain.Module+"/fusedlasso/graph"), nowhere{})
	return err
}

// nowhere is a page that nobody sees.
type nowhere struct{}

func (nowhere) Display(render.Bundle) {}
func (nowhere) Wait(string) func()    { return func() {} }
