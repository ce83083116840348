package toolchain

import "context"

// companions are what notebooks import beside the library. Little of them is not built for it anyway.
var companions = []string{
	"gonum.org/v1/gonum/floats", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat", "gonum.org/v1/gonum/stat/distuv",
	"gonum.org/v1/plot/plotter", "gonum.org/v1/plot/plotutil",
}

// WarmUp fetches and builds the library, for notebooks outside any module and,
// if the current directory is in a clone, for those in it. From then on p is outside any module.
func (p *Packages) WarmUp(ctx context.Context) error {
	paths := append(LibraryPaths(), companions...)
	if p.module.refresh() == nil && p.module.path == Module {
		_ = p.Build(ctx, paths...) // it may be another version
		p.Unload()
	}
	p.module.standsAlone = true
	if err := p.Build(ctx, paths...); err != nil {
		return err
	}
	// To add a module later, the go command reads the go.mod of every other, even if it has no need of the network.
	_, _ = p.run(ctx, p.module.root, p.Command(), "mod", "graph", "-modfile="+p.module.file)
	return ctx.Err()
}
