// Package protocol speaks Jupyter's messaging protocol on behalf of an engine.
package protocol

import (
	"context"
	"log"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/fusepath/fusepath/kernel/internal/assist"
	"github.com/fusepath/fusepath/kernel/internal/render"
)

// An Engine runs cells. The kernel calls one method at a time. Cursors are byte offsets.
type Engine interface {
	// Run returns the display of the cell's value, or nil. Cancelling ctx interrupts it.
	Run(ctx context.Context, code string, page render.Page) (render.Bundle, error)
	// Complete lists what can replace code[start:cursor].
	Complete(code string, cursor int) (matches []assist.Match, start int)
	// Inspect describes what is at the cursor, or returns "".
	Inspect(code string, cursor int) string
	// Completeness is "complete", "incomplete" or "invalid".
	Completeness(code string) string
}

const (
	// maxQueued requests wait in the kernel, and any more in the socket.
	maxQueued = 4096
	// linger gives the last broadcasts time to leave, as zmq4 cannot flush.
	linger = 100 * time.Millisecond
)

type kernel struct {
	connection                              Connection
	shell, control, stdin, iopub, heartbeat zmq4.Socket
	engine                                  Engine
	streams                                 []*stream
	log                                     *log.Logger
	shutDown                                context.CancelFunc

	queue   chan *Message // shell requests
	aborted int           // how many of them were queued behind a failed cell
	count   int           // of executed cells

	mu        sync.Mutex
	cell      *Message // the request that output belongs to, or nil to drop it
	hasOutput bool     // that request has shown something
	cellCtx   context.Context
	interrupt context.CancelFunc
}

// Serve runs a kernel until it is told to shut down or ctx ends. It takes over
// the process's standard output, standard error and interrupt signal, and
// then calls start.
func Serve(ctx context.Context, connection Connection, start func() Engine) error {
	ctx, shutDown := context.WithCancel(ctx)
	defer shutDown()
	k := &kernel{
		connection: connection, shutDown: shutDown, queue: make(chan *Message, maxQueued),
		log: log.New(os.Stderr, "fusepath-kernel: ", 0),
	}
	k.cellCtx, k.interrupt = context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	defer signal.Stop(signals)

	closeSockets, err := k.listen()
	defer closeSockets()
	if err != nil {
		return err
	}
	restore, err := k.captureOutput()
	defer restore()
	if err != nil {
		return err
	}
	k.engine = start()
	k.publish("status", Object{"execution_state": "starting"}, nil)
	go k.echoHeartbeats(ctx)
	go k.receive(ctx, k.control, func(m *Message) { k.handle(k.control, m, controlHandlers) })
	go k.receive(ctx, k.shell, func(m *Message) { k.queue <- m })
	go k.serveShell()
	for {
		select {
		case <-signals:
			k.interruptCell()
		case <-ctx.Done():
			k.interruptCell()
			time.Sleep(linger)
			return nil
		}
	}
}

func (k *kernel) listen() (closeAll func(), err error) {
	ctx, c, logger := context.Background(), k.connection, zmq4.WithLogger(k.log)
	k.shell, k.control, k.stdin = zmq4.NewRouter(ctx, logger), zmq4.NewRouter(ctx, logger), zmq4.NewRouter(ctx, logger)
	// A router that echoes is a REP socket that cannot be left owing a reply.
	k.iopub, k.heartbeat = zmq4.NewPub(ctx, logger), zmq4.NewRouter(ctx, logger)
	ports := map[zmq4.Socket]int{
		k.shell: c.ShellPort, k.control: c.ControlPort, k.stdin: c.StdinPort, k.iopub: c.IOPubPort, k.heartbeat: c.HeartbeatPort,
	}
	for socket, port := range ports {
		if err == nil {
			err = socket.Listen(queued + c.Endpoint(port))
		}
	}
	return func() {
		for socket := range ports {
			socket.Close()
		}
	}, err
}

func (k *kernel) echoHeartbeats(ctx context.Context) {
	for ctx.Err() == nil {
		if ping, err := k.heartbeat.Recv(); err == nil {
			_ = k.heartbeat.SendMulti(ping) // the client may have gone
		}
	}
}

func (k *kernel) receive(ctx context.Context, socket zmq4.Socket, deliver func(*Message)) {
	for ctx.Err() == nil {
		raw, err := socket.Recv()
		if err != nil {
			continue
		}
		if m, err := k.connection.Decode(raw.Frames); err != nil {
			k.log.Print("ignored a message: ", err)
		} else {
			deliver(m)
		}
	}
}

func (k *kernel) serveShell() {
	for m := range k.queue {
		if k.aborted > 0 {
			k.aborted--
			k.handle(k.shell, m, abortingHandlers)
		} else {
			k.handle(k.shell, m, shellHandlers)
		}
	}
}

// handle answers a request between a busy and an idle status.
func (k *kernel) handle(socket zmq4.Socket, m *Message, handlers map[string]handler) {
	k.publish("status", Object{"execution_state": "busy"}, m)
	if answer := handlers[m.Type]; answer != nil {
		k.send(socket, replyType(m.Type), k.answer(answer, m), m)
	} else if m.Type == "comm_open" {
		k.refuseComm(m)
	}
	k.publish("status", Object{"execution_state": "idle"}, m)
	if m.Type == "shutdown_request" {
		k.shutDown()
	}
}

func (k *kernel) publish(kind string, content Object, parent *Message) {
	topic := &Message{Route: [][]byte{[]byte(kind)}, Header: []byte("{}")}
	if parent != nil {
		topic.Header = parent.Header
	}
	k.send(k.iopub, kind, content, topic)
}

func (k *kernel) send(socket zmq4.Socket, kind string, content Object, parent *Message) {
	m, err := New(kind, content, parent)
	if err == nil {
		err = socket.SendMulti(zmq4.NewMsgFrom(k.connection.Encode(m)...))
	}
	if err != nil {
		k.log.Printf("sending %s: %v", kind, err)
	}
}

// interruptCell cancels the context that cells share, and starts another. The
// end of a cell cancels nothing, so the goroutines that it started carry on.
func (k *kernel) interruptCell() {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.interrupt()
	k.cellCtx, k.interrupt = context.WithCancel(context.Background())
}
