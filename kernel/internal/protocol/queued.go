package protocol

// zmq4 writes to a socket's peers one after another, so one that has stopped
// reading would hold up the rest. Here each connection gets a queue of its own.

import (
	"context"
	"errors"
	"net"
	"sync"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/transport"
)

const (
	// queued is the prefix of these transports' names.
	queued = "queued+"
	// maxBacklog is how many bytes a client may fall behind before it is
	// disconnected. ZeroMQ connects it again when it wakes.
	maxBacklog = 256 << 20
)

func init() {
	for name, network := range map[string]string{"tcp": "tcp", "ipc": "unix"} {
		if err := zmq4.RegisterTransport(queued+name, queuedTransport{transport.New(network)}); err != nil {
			panic(err) // only for a name that is taken
		}
	}
}

type queuedTransport struct{ transport.Transport }

func (t queuedTransport) Listen(ctx context.Context, address string) (net.Listener, error) {
	listener, err := t.Transport.Listen(ctx, address)
	return queuedListener{listener}, err
}

type queuedListener struct{ net.Listener }

func (l queuedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &queuedConn{Conn: conn}, nil
}

// A queuedConn's Write never waits.
type queuedConn struct {
	net.Conn
	mu       sync.Mutex
	backlog  []byte
	draining bool
	err      error
}

func (c *queuedConn) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.backlog) > maxBacklog {
		c.backlog, c.err = nil, errors.Join(errors.New("the client has stopped reading"), c.Close())
	}
	if c.err != nil {
		return 0, c.err
	}
	if c.backlog = append(c.backlog, p...); !c.draining {
		c.draining = true
		go c.drain()
	}
	return len(p), nil
}

func (c *queuedConn) drain() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.backlog) > 0 && c.err == nil {
		batch := c.backlog
		c.backlog = nil
		c.mu.Unlock()
		_, err := c.Conn.Write(batch)
		c.mu.Lock()
		c.err = errors.Join(c.err, err)
	}
	c.draining = false
}
