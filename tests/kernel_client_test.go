package tests

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

// kernelTimeout only tells a hang from a slow machine.
const kernelTimeout = 8 * time.Minute

// A kernelClient plays Jupyter's part for a real fusepath-kernel process.
type kernelClient struct {
	t                   testing.TB
	connection          connection
	temp                string // the kernel's TMPDIR
	notice              string // that cells are interpreted
	process             *exec.Cmd
	shell, control      zmq4.Socket
	replies, broadcasts chan kernelMessage
}

// givenPorts keeps parallel tests from getting a port that another's kernel is about to take.
var givenPorts sync.Map

func freePorts(t testing.TB, n int) (ports []int) {
	t.Helper()
	for len(ports) < n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close()
		port := listener.Addr().(*net.TCPAddr).Port
		if _, given := givenPorts.LoadOrStore(port, true); !given {
			ports = append(ports, port)
		}
	}
	return ports
}

// startKernel starts a kernel in an empty directory, and connects to it.
func startKernel(t testing.TB, env ...string) *kernelClient {
	t.Helper()
	return launchKernel(t, []string{binary(t, "fusepath-kernel"), "run"}, t.TempDir(), env...)
}

// startCompiler is startKernel in dir, for a test that needs compiled cells.
func startCompiler(t testing.TB, dir string, env ...string) *kernelClient {
	t.Helper()
	c := launchKernel(t, []string{binary(t, "fusepath-kernel"), "run"}, dir, env...)
	if strings.Contains(c.notice, "trial build") {
		t.Fatal(c.notice)
	} else if c.notice != "" {
		t.Skip(c.notice)
	}
	return c
}

// launchKernel runs argv with a connection file, offline unless env says otherwise.
func launchKernel(t testing.TB, argv []string, dir string, env ...string) *kernelClient {
	t.Helper()
	ports := freePorts(t, 5)
	c := &kernelClient{t: t, replies: make(chan kernelMessage, 100), broadcasts: make(chan kernelMessage, 10000)}
	c.connection = connection{
		Transport: "tcp", IP: "127.0.0.1", Key: rand.Text(), SignatureScheme: "hmac-sha256",
		ShellPort: ports[0], ControlPort: ports[1], StdinPort: ports[2], IOPubPort: ports[3], HeartbeatPort: ports[4],
	}
	file, _ := json.Marshal(c.connection)
	c.process = exec.Command(argv[0], append(argv[1:], writeFile(t, t.TempDir(), "connection.json", string(file)))...)
	c.process.Dir, c.process.Stderr, c.temp = dir, os.Stderr, t.TempDir()
	c.process.Env = append(c.process.Environ(), append([]string{"GOPROXY=off", "TMPDIR=" + c.temp}, env...)...)
	if err := c.process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if c.process.Process.Signal(syscall.SIGTERM) != nil {
			_ = c.process.Process.Kill()
		}
		_ = c.process.Wait()
	})
	c.shell, c.control = c.dial(zmq4.NewDealer, ports[0]), c.dial(zmq4.NewDealer, ports[1])
	iopub := c.dial(zmq4.NewSub, ports[3])
	if err := iopub.SetOption(zmq4.OptionSubscribe, ""); err != nil {
		t.Fatal(err)
	}
	go c.collect(c.shell, c.replies)
	go c.collect(c.control, c.replies)
	go c.collect(iopub, c.broadcasts)
	for len(c.broadcasts) == 0 { // as Jupyter does, until the subscription has taken hold
		c.ask(c.shell, "kernel_info_request", nil)
	}
	first := c.send(c.shell, "execute_request", object{"code": "", "store_history": false})
	c.reply(first)
	c.notice = transcript(c.outputs(first))
	return c
}

func (c *kernelClient) dial(open func(context.Context, ...zmq4.Option) zmq4.Socket, port int) zmq4.Socket {
	c.t.Helper()
	const retry = 5 * time.Millisecond
	socket := open(context.Background(), zmq4.WithDialerRetry(retry), zmq4.WithDialerMaxRetries(int(kernelTimeout/retry)))
	if err := socket.Dial(c.connection.endpoint(port)); err != nil {
		c.t.Fatal(err)
	}
	c.t.Cleanup(func() { socket.Close() })
	return socket
}

func (c *kernelClient) collect(socket zmq4.Socket, into chan<- kernelMessage) {
	for {
		raw, err := socket.Recv()
		if err != nil {
			return
		}
		into <- c.connection.decode(raw.Frames)
	}
}

func (c *kernelClient) next(from <-chan kernelMessage) kernelMessage {
	c.t.Helper()
	select {
	case m := <-from:
		if m.kind == "undecodable" {
			c.t.Fatal("the kernel sent a malformed or badly signed message")
		}
		return m
	case <-time.After(kernelTimeout):
		c.t.Fatal("the kernel is silent")
		return kernelMessage{}
	}
}

// send returns the identifier of the request that it sends.
func (c *kernelClient) send(socket zmq4.Socket, kind string, content object) string {
	c.t.Helper()
	return c.sendSigned(c.connection, socket, kind, content)
}

func (c *kernelClient) sendSigned(signer connection, socket zmq4.Socket, kind string, content object) string {
	c.t.Helper()
	id, frames := signer.encode(kind, content)
	if err := socket.SendMulti(zmq4.NewMsgFrom(frames...)); err != nil {
		c.t.Fatal(err)
	}
	return id
}

// ask sends a request, and requires the next reply to be to it.
func (c *kernelClient) ask(socket zmq4.Socket, kind string, content object) object {
	c.t.Helper()
	return c.reply(c.send(socket, kind, content))
}

func (c *kernelClient) reply(id string) object {
	c.t.Helper()
	m := c.next(c.replies)
	if m.parent != id {
		c.t.Fatalf("unexpected %s: %v", m.kind, m.content)
	}
	return m.content
}

func (c *kernelClient) start(code string) string {
	c.t.Helper()
	return c.send(c.shell, "execute_request", object{"code": code})
}

// outputs returns what a request broadcasts from now until it is idle.
func (c *kernelClient) outputs(id string) (outputs []kernelMessage) {
	c.t.Helper()
	for {
		m := c.next(c.broadcasts)
		switch {
		case m.parent != id, m.kind == "execute_input", m.content["execution_state"] == "busy":
		case m.kind == "status":
			return outputs
		case m.kind == "clear_output":
			outputs = nil
		case m.kind == "stream" && len(outputs) > 0 && outputs[len(outputs)-1].content["name"] == m.content["name"]:
			last := outputs[len(outputs)-1].content
			last["text"] = last["text"].(string) + m.content["text"].(string)
		default:
			outputs = append(outputs, m)
		}
	}
}

func (c *kernelClient) run(code string) []kernelMessage {
	c.t.Helper()
	id := c.start(code)
	c.reply(id)
	return c.outputs(id)
}

// transcript shows each output as its kind and its plain text.
func transcript(outputs []kernelMessage) string {
	var lines []string
	for _, m := range outputs {
		switch m.kind {
		case "stream":
			lines = append(lines, m.content["name"].(string)+": "+strings.TrimSuffix(m.content["text"].(string), "\n"))
		case "error":
			for _, line := range m.content["traceback"].([]any) {
				lines = append(lines, line.(string))
			}
		default:
			lines = append(lines, m.kind+": "+m.content["data"].(object)["text/plain"].(string))
		}
	}
	return strings.Join(lines, "\n")
}

func (c *kernelClient) expect(code, want string) {
	c.t.Helper()
	if got := transcript(c.run(code)); got != want {
		c.t.Errorf("%s\n--- got:\n%.2000s\n--- want:\n%.2000s", code, got, want)
	}
}

// mustRun fails on an error or a warning.
func (c *kernelClient) mustRun(code string) []kernelMessage {
	c.t.Helper()
	outputs := c.run(code)
	for _, m := range outputs {
		if m.kind == "error" || m.content["name"] == "stderr" {
			c.t.Fatalf("%s\n%s", code, transcript([]kernelMessage{m}))
		}
	}
	return outputs
}
