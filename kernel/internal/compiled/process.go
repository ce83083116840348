package compiled

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"regexp"
	"sync/atomic"
	"time"

	"github.com/fusepath/fusepath/kernel/internal/compiled/message"
	"github.com/fusepath/fusepath/kernel/internal/process"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

const (
	// unresponsive is when a worker that ignores an interrupt is killed. It answers within a second unless a package's init hangs.
	unresponsive = 15 * time.Second
	// rawInterval is how often what the runtime has printed is passed on.
	rawInterval = 100 * time.Millisecond
)

// A worker is the kernel's end of the process that runs cells.
type worker struct {
	cmd      *exec.Cmd
	kill     context.CancelFunc
	ended    chan struct{}
	requests *os.File
	answers  chan message.Event
	page     atomic.Pointer[render.Page] // of the latest cell

	// The runtime, println and C code write to descriptor 2. That is a file, so
	// that a crash's pages of goroutines can be read and not shown.
	raw     *os.File
	rawRead int64
	stderr  *os.File
}

func startWorker(program, folder string, stdout, stderr *os.File) (*worker, error) {
	raw, rawErr := os.CreateTemp(folder, "stderr")
	theirRequests, requests, requestsErr := os.Pipe()
	events, theirEvents, eventsErr := os.Pipe()
	defer theirRequests.Close()
	defer theirEvents.Close()
	if err := errors.Join(rawErr, requestsErr, eventsErr); err != nil {
		return nil, err
	}
	ctx, kill := context.WithCancel(context.Background())
	w := &worker{
		cmd: process.Command(ctx, program, folder), kill: kill, ended: make(chan struct{}),
		requests: requests, answers: make(chan message.Event, 1), raw: raw, stderr: stderr,
	}
	w.cmd.Stdout, w.cmd.Stderr, w.cmd.ExtraFiles = stdout, raw, []*os.File{theirRequests, theirEvents, stderr}
	if err := w.cmd.Start(); err != nil {
		kill()
		return nil, err
	}
	go w.listen(events)
	return w, nil
}

// listen also shows what goroutines display between cells.
func (w *worker) listen(events *os.File) {
	defer close(w.ended)
	defer events.Close()
	decoder := json.NewDecoder(events)
	decoder.UseNumber()
	for {
		var event message.Event
		if decoder.Decode(&event) != nil {
			break
		}
		if event.Display == nil {
			w.answers <- event
			continue
		}
		(*w.page.Load()).Display(event.Display)
		w.send(message.Request{Shown: true})
	}
	defer time.AfterFunc(unresponsive, w.kill).Stop()
	_ = w.cmd.Wait() // ProcessState has the outcome
}

func (w *worker) send(request message.Request) {
	_ = json.NewEncoder(w.requests).Encode(request) // listen notices a worker that has ended
}

func (w *worker) hasEnded() bool {
	select {
	case <-w.ended:
		return true
	default:
		return false
	}
}

func (w *worker) run(ctx context.Context, plugins message.Run, page render.Page) (event message.Event, alive bool) {
	w.page.Store(&page)
	w.send(message.Request{Run: &plugins})
	var overdue <-chan time.Time
	for interrupt, tick := ctx.Done(), time.Tick(rawInterval); ; {
		select {
		case event := <-w.answers:
			if text := w.forwardRaw(); text != "" { // it only looked like a crash
				_, _ = w.stderr.WriteString(text)
				w.rawRead += int64(len(text))
			}
			return event, true
		case <-w.ended:
			return event, false
		case <-tick:
			w.forwardRaw()
		case <-interrupt:
			w.send(message.Request{Interrupt: true})
			interrupt, overdue = nil, time.After(unresponsive)
		case <-overdue:
			w.kill()
		}
	}
}

func (w *worker) columns(variable string) []string {
	w.send(message.Request{Columns: variable})
	select {
	case event := <-w.answers:
		return event.Columns
	case <-w.ended:
		return nil
	}
}

var crashStart = regexp.MustCompile(`(?m)^(runtime: |fatal error: |panic: |SIG[A-Z]+: )`)

// forwardRaw passes on what is new on descriptor 2, and returns the report of a crash instead.
func (w *worker) forwardRaw() (crash string) {
	const all = 1 << 62
	text, _ := io.ReadAll(io.NewSectionReader(w.raw, w.rawRead, all)) // what is not read now is read later
	if at := crashStart.FindIndex(text); at != nil {
		text, crash = text[:at[0]], string(text[at[0]:])
	}
	if len(text) > 0 {
		_, _ = w.stderr.Write(text)
		w.rawRead += int64(len(text))
	}
	return crash
}

func (w *worker) stop() {
	w.kill()
	<-w.ended
	w.requests.Close()
	w.raw.Close()
	os.Remove(w.raw.Name())
}
