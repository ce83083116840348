package interpreted

import (
	"fmt"
	"maps"
	"reflect"

	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib"

	"github.com/fusepath/fusepath/kernel/internal/cell"
	"github.com/fusepath/fusepath/kernel/internal/interpreted/symbols"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

const (
	// marker is a letter that nobody types. It keeps our names apart from the user's.
	marker = "ǁ"
	// Rewritten code calls into the session through the package hooks.
	hooks, hooksPath = "kernel" + marker, "kernel" + marker
	// prelude declares what gophernotes declares.
	prelude = `import "display"; var Display = display.Show`
)

// symbolTables returns everything that interpreted code can import.
func (s *Session) symbolTables() interp.Exports {
	tables := interp.Exports(maps.Clone(stdlib.Symbols))
	delete(tables, "github.com/traefik/yaegi/stdlib/stdlib")
	for key, table := range symbols.Tables {
		tables[key] = maps.Clone(table)
		for name, value := range table {
			if value.Kind() == reflect.Func && takesContext(value.Type()) {
				tables[key][name] = s.interruptible(value)
			}
		}
	}
	tables["time/time"] = maps.Clone(tables["time/time"])
	tables["time/time"]["Sleep"] = reflect.ValueOf(s.sleep)
	tables[hooksPath+"/"+hooks] = valuesOf(map[string]any{
		"Tick": s.tick, "Enter": s.enter, "Guard": s.guard, "Result": s.setResult, "Fail": fail, "Warn": s.warn,
		"Go":     func(body func()) { go s.guard(body)() },
		"Defer":  func(call func()) { r := s.running.Load(); r.deferred = append(r.deferred, call) },
		"Return": func() { s.running.Load().returned.Store(true) },
		"Bundle": bundleOf, "Show": s.show,
	})
	tables["display/display"] = valuesOf(map[string]any{
		"Show":     s.show,
		"Auto":     func(value any) render.Bundle { return mustRender(value) },
		"HTML":     func(text string) render.Bundle { return render.Bundle{"text/html": text} },
		"Markdown": func(text string) render.Bundle { return render.Bundle{"text/markdown": text} },
		"SVG":      func(text string) render.Bundle { return render.Bundle{"image/svg+xml": text} },
		"PNG":      func(image []byte) render.Bundle { return render.Bundle{"image/png": image} },
	})
	return tables
}

func valuesOf(funcs map[string]any) map[string]reflect.Value {
	values := map[string]reflect.Value{}
	for name, f := range funcs {
		values[name] = reflect.ValueOf(f)
	}
	return values
}

// guard wraps the body of a goroutine, so that its panic does not end the kernel.
func (s *Session) guard(body func()) func() {
	return func() {
		if failure := protect(func() error { body(); return nil }); failure != nil && failure.Kind != cell.Interrupted {
			fmt.Fprintln(s.stderr, "panic in a goroutine:", failure.Message)
		}
	}
}

func fail(message string) { panic(&cell.Error{Kind: cell.Failed, Message: message}) }

func (s *Session) warn(name, message string) {
	s.tick(anyRun)
	fmt.Fprintf(s.stderr, "%s: %s\n", name, message)
}

func (s *Session) setResult(id int, values ...any) {
	s.tick(id)
	s.running.Load().result = mustRender(values...)
}

func (s *Session) show(values ...any) {
	if last := len(values) - 1; last >= 0 {
		if err, ok := values[last].(error); ok {
			fail(err.Error())
		}
	}
	if bundle := mustRender(values...); bundle != nil {
		s.running.Load().page.Display(bundle)
	}
}

func mustRender(values ...any) render.Bundle {
	bundle, err := render.Values(values...)
	if err != nil {
		fail(err.Error())
	}
	return bundle
}

// bundleOf renders a value of an interpreted type, whose methods reflection
// cannot see, from pairs of a MIME type and the result of its method.
func bundleOf(value any, pairs ...any) render.Bundle {
	bundle := render.Bundle{"text/plain": render.Text(value)}
	for i := 0; i < len(pairs); i += 2 {
		bundle.Add(pairs[i].(string), pairs[i+1])
	}
	return bundle
}
