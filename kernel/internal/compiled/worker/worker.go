// Package worker is the process in which compiled cells run and variables live.
// It uses the standard library alone, so no module's version can clash with it.
package worker

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"plugin"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/fusepath/fusepath/kernel/internal/compiled/hook"
	"github.com/fusepath/fusepath/kernel/internal/compiled/message"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

type worker struct {
	stderr     *os.File
	running    atomic.Pointer[run] // the latest
	goroutines sync.Map            // the *run of each guarded goroutine, by its id
	variables  sync.Map            // pointers, by name
	versions   versions

	sending sync.Mutex
	events  *json.Encoder
	shown   chan struct{}
}

// Serve answers the kernel until it is gone, and then removes the folder that
// is its argument, as a killed kernel cannot.
func Serve() {
	folder := os.Args[1]
	os.Args = os.Args[:1]              // for cells that parse flags
	defer runtime.KeepAlive(os.Stderr) // or the collector would close descriptor 2
	os.Stderr = inherit(message.StderrFD, "/dev/stderr")
	log.SetOutput(os.Stderr)
	w := &worker{stderr: os.Stderr, events: json.NewEncoder(inherit(message.EventsFD, "events")), shown: make(chan struct{})}
	hook.Worker = w
	for requests := json.NewDecoder(inherit(message.RequestsFD, "requests")); ; {
		var request message.Request
		switch err := requests.Decode(&request); {
		case err != nil:
			os.RemoveAll(folder)
			return
		case request.Run != nil:
			r := newRun()
			w.running.Store(r)
			go func() { w.send(w.execute(r, *request.Run)) }()
		case request.Interrupt:
			w.running.Load().interrupt()
		case request.Shown:
			w.shown <- struct{}{}
		default:
			go func() { w.send(message.Event{Columns: w.columns(request.Columns)}) }()
		}
	}
}

// send waits for a display to be shown, so that nothing printed later overtakes it.
func (w *worker) send(event message.Event) {
	w.sending.Lock()
	defer w.sending.Unlock()
	if w.events.Encode(event) == nil && event.Display != nil {
		<-w.shown
	}
}

// load opens a run's plugins, and returns the cell's statements if it has any.
func load(plugins message.Run) (statements func(*hook.Cell), err error) {
	for _, path := range []string{plugins.Library, plugins.Cell} {
		if path == "" {
			continue
		}
		opened, err := plugin.Open(path)
		if err != nil {
			return nil, err
		}
		release(path)
		if symbol, err := opened.Lookup(plugins.Entry); err == nil {
			statements = symbol.(func(*hook.Cell))
		}
	}
	return statements, nil
}

func (w *worker) columns(variable string) []string {
	pointer, ok := w.variables.Load(variable)
	if !ok {
		return nil
	}
	return render.Columns(reflect.ValueOf(pointer).Elem())
}

func (w *worker) Variable(name string, pointer any) { w.variables.Store(name, pointer) }

// A failure is the panic by which an error stops a cell.
type failure string

func (w *worker) Fail(err error) {
	if err != nil {
		panic(failure(err.Error()))
	}
}

func (w *worker) Warn(variable string, err error) {
	if err != nil {
		w.Poll()
		fmt.Fprintf(w.stderr, "%s: %v\n", variable, err)
	}
}

func (w *worker) Show(values ...any) {
	if len(values) > 0 {
		err, _ := values[len(values)-1].(error)
		w.Fail(err)
	}
	if bundle := w.render(values...); bundle != nil {
		w.send(message.Event{Display: bundle})
	}
}

func (w *worker) Render(value any) map[string]any { return w.render(value) }

func (w *worker) render(values ...any) render.Bundle {
	bundle, err := render.Values(values...)
	w.Fail(err)
	return bundle
}
