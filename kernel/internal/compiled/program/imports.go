package program

import (
	"cmp"
	"context"
	"errors"
	"go/types"
	"slices"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/compiled/toolchain"
)

// An importer builds packages as they are asked for.
type importer struct {
	ctx context.Context
	*toolchain.Packages
}

func (i importer) Import(path string) (*types.Package, error) {
	if err := i.Build(i.ctx, path); err != nil {
		return nil, err
	}
	return i.Types(path)
}

func realPath(path string) string {
	if path == "display" {
		return toolchain.DisplayPath
	}
	return path
}

// buildImports builds a cell's imports together, so that they agree on versions.
func (p *Plan) buildImports(steps []*cell.Step) error {
	var imports []cell.Import
	var paths []string
	for _, s := range steps {
		lines, _ := s.Imports()
		for _, line := range lines {
			if err := p.packages.CheckPath(line.Path); err != nil {
				return s.Errorf(line.Pos, "%v", err)
			}
			imports, paths = append(imports, line), append(paths, realPath(line.Path))
		}
	}
	// After a new worker, so must the earlier ones. One that has stopped building matters only where it is used.
	entities, _ := p.needs(p.before, append(p.before.current(), p.before.dots...))
	all := slices.Clone(paths)
	for _, e := range ofKind(entities, imported) {
		all = append(all, e.name)
	}
	if p.packages.Build(p.ctx, all...) == nil {
		p.Imports = paths
		return nil
	}
	for i, path := range paths { // one by one, to tell which is at fault
		if err := p.packages.Build(p.ctx, path); err != nil {
			return errors.Join(steps[0].Errorf(imports[i].Pos, "cannot import %s: %v", path, err), err)
		}
	}
	p.Imports = paths
	return p.ctx.Err()
}

func (p *Plan) addImports(s *step, imports []cell.Import) error {
	for _, line := range imports {
		pkg, err := importer{p.ctx, p.packages}.Import(realPath(line.Path))
		if err != nil {
			return s.Errorf(line.Pos, "%v", err)
		}
		switch e := p.importOf(pkg.Path()); line.Name {
		case "_":
		case ".":
			s.after.dots = append(s.after.dots, e)
		default:
			s.after.names[cmp.Or(line.Name, pkg.Name())] = e
		}
	}
	return nil
}
