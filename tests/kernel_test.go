package tests

import (
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"
)

func TestKernelOutputs(t *testing.T) {
	c := startKernel(t)
	c.expect(`import ("fmt"; "os"; "strings")`, "")
	c.expect(`fmt.Println("a"); Display("b"); os.Stdout.WriteString("c"); 1 + 1`,
		"stdout: a\ndisplay_data: b\nstdout: c\nexecute_result: 2")
	c.expect(`fmt.Fprint(os.Stderr, "careful")`, "stderr: careful")
	c.expect(`fmt.Print(strings.Repeat("λ€", 100000))`, "stdout: "+strings.Repeat("λ€", 100000))
	c.expect("x := 1\nλ := x + y", "Compile error: undefined: y\nline 2: λ := x + y\n                 ^")
	c.expect("x := 1\npanic(x)", "Panic: 1\nline 2: panic(x)")
	c.expect("x", "execute_result: 1")

	id := c.send(c.shell, "execute_request", object{
		"code": `fmt.Println("hidden"); x`, "silent": true, "user_expressions": object{"double": "2 * x"},
	})
	reply := c.reply(id)
	if got := fmt.Sprint(reply["execution_count"], reply["user_expressions"], c.outputs(id)); got != "7 map[double:map[data:map[text/plain:2] metadata:map[] status:ok]] []" {
		t.Errorf("a silent cell gave %s", got)
	}
	c.expect(`os.Stdout.Close(); x`, "execute_result: 1")
}

func TestKernelAbortsCellsQueuedBehindAnError(t *testing.T) {
	c := startKernel(t)
	failing := c.start(`import ("os"; "time")
for { if _, err := os.Stat("both-sent"); err == nil { panic("no") }; time.Sleep(time.Millisecond) }`)
	queued := c.start("1")
	c.ask(c.control, "kernel_info_request", nil)
	writeFile(t, c.process.Dir, "both-sent", "")
	if got := fmt.Sprint(c.reply(failing)["status"], " ", c.reply(queued)["status"]); got != "error aborted" {
		t.Errorf("the replies were %s", got)
	}
	c.expect("2", "execute_result: 2")
}

func TestKernelInterrupt(t *testing.T) {
	c := startKernel(t)
	c.expect(`import "fmt"; n := 41; next := func() int { return n + 1 }`, "")
	byMessage := func() { c.send(c.control, "interrupt_request", nil) }
	bySignal := func() { _ = c.process.Process.Signal(os.Interrupt) }
	if runtime.GOOS == "windows" {
		bySignal = byMessage
	}
	for _, interrupt := range []func(){byMessage, bySignal} {
		id := c.start(`fmt.Println("running"); for {}`)
		for m := c.next(c.broadcasts); m.kind != "stream"; { // so output arrives while a cell runs
			m = c.next(c.broadcasts)
		}
		interrupt()
		if got := transcript(c.outputs(id)); !strings.HasPrefix(got, "Interrupted") {
			t.Errorf("got %q", got)
		}
		for m := c.next(c.replies); m.parent != id; { // past the reply to the interrupt
			m = c.next(c.replies)
		}
		c.expect("next()", "execute_result: 42")
	}
}

func TestKernelIgnoresBadSignatures(t *testing.T) {
	c := startKernel(t)
	c.expect("x := 1", "")
	for _, key := range []string{"another key", ""} {
		signer := c.connection
		signer.Key = key
		c.sendSigned(signer, c.shell, "execute_request", object{"code": "x = 2"})
		c.sendSigned(signer, c.control, "shutdown_request", nil)
	}
	if err := c.shell.Send(zmq4.NewMsgString("not a message")); err != nil {
		t.Fatal(err)
	}
	c.ask(c.control, "kernel_info_request", nil)
	c.expect("x", "execute_result: 1")
	if reply := c.ask(c.shell, "execute_request", object{"code": 5}); reply["status"] != "error" {
		t.Errorf("a malformed request got %v", reply)
	}
}

func TestKernelListensOnlyWhereItIsTold(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a second loopback address")
	}
	c := startKernel(t)
	for _, port := range []int{c.connection.ShellPort, c.connection.ControlPort, c.connection.StdinPort, c.connection.IOPubPort, c.connection.HeartbeatPort} {
		// This would fail if the kernel held the port on every interface.
		listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.2:", port))
		if err != nil {
			t.Fatal(err)
		}
		listener.Close()
	}
}

func TestKernelRefusesAnIncompleteConnectionFile(t *testing.T) {
	for content, want := range map[string]string{
		`{"transport": "tcp"}`:                    "ip is missing",
		`{"transport": "tcp", "ip": "127.0.0.1"}`: "shell_port is missing",
		`{"transport": "tcp", "ip": "127.0.0.1", "key": "k", "signature_scheme": "rot13"}`: "signature_scheme",
		`{`: "connection.json",
	} {
		got := execute(t, exec.Command(binary(t, "fusepath-kernel"), "run", writeFile(t, t.TempDir(), "connection.json", content)))
		if got.status == 0 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want %q", content, got, want)
		}
	}
}

func TestKernelAssistsByCodePoints(t *testing.T) {
	c := startKernel(t)
	c.expect(`import "strings"`, "")
	reply := c.ask(c.shell, "complete_request", object{"code": `"😀λ" + strings.ToUpperS + "x"`, "cursor_pos": 23})
	if got := fmt.Sprint(reply["matches"], reply["cursor_start"], reply["cursor_end"]); got != "[ToUpperSpecial] 15 23" {
		t.Errorf("completion gave %s", got)
	}
	reply = c.ask(c.shell, "inspect_request", object{"code": "strings.ToUpper(", "cursor_pos": 999})
	if got := fmt.Sprint(reply["data"]); got != "map[text/plain:func strings.ToUpper(string) string]" {
		t.Errorf("inspection gave %s", got)
	}
}

func TestKernelBeatsAndShutsDownWhileBusy(t *testing.T) {
	c := startKernel(t)
	c.start("for {}")
	heartbeat := c.dial(zmq4.NewReq, c.connection.HeartbeatPort)
	if err := heartbeat.Send(zmq4.NewMsgString("ping")); err != nil {
		t.Fatal(err)
	}
	if echo, err := heartbeat.Recv(); err != nil || string(echo.Bytes()) != "ping" {
		t.Errorf("the heartbeat gave %v, %v", echo, err)
	}
	if reply := c.ask(c.control, "shutdown_request", object{"restart": true}); reply["restart"] != true {
		t.Errorf("the reply was %v", reply)
	}
	if err := c.process.Wait(); err != nil {
		t.Error(err)
	}
}

func TestKernelInstallOutlivesItsInstaller(t *testing.T) {
	dir := t.TempDir()
	installer := filepath.Join(dir, filepath.Base(binary(t, "fusepath-kernel")))
	if err := os.WriteFile(installer, []byte(readFile(t, binary(t, "fusepath-kernel"))), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"install", "--prefix", "a prefix"}, {"install"}, {"install"}} {
		install := exec.Command(installer, args...)
		install.Dir, install.Env = dir, append(os.Environ(), "JUPYTER_DATA_DIR="+filepath.Join(dir, "data"))
		execute(t, install).succeeded(t)
	}
	if err := os.Remove(installer); err != nil {
		t.Fatal(err)
	}
	for _, data := range []string{"a prefix/share/jupyter", "data"} {
		var spec struct{ Argv []string }
		if err := json.Unmarshal([]byte(readFile(t, filepath.Join(dir, data, "kernels/fusepath/kernel.json"))), &spec); err != nil {
			t.Fatal(err)
		}
		if got := execute(t, exec.Command(spec.Argv[0], "--version")).succeeded(t); !strings.HasPrefix(got, "fusepath-kernel ") {
			t.Errorf("--version printed %q", got)
		}
	}
}

func TestKernelHelpHasExamples(t *testing.T) {
	for _, args := range [][]string{nil, {"install", "--help"}, {"run", "--help"}} {
		if got := execute(t, exec.Command(binary(t, "fusepath-kernel"), args...)).succeeded(t); !strings.Contains(got, "Example:") {
			t.Errorf("%v printed no example:\n%s", args, got)
		}
	}
}

// BenchmarkKernelFirstResult times a kernel from its start to its first result.
func BenchmarkKernelFirstResult(b *testing.B) {
	binary(b, "fusepath-kernel")
	for b.Loop() {
		startKernel(b).expect(`import "github.com/fusepath/fusepath/fusedlasso/graph"; graph.Chain(3).Len()`, "execute_result: 3")
	}
}
