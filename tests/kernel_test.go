package tests

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"regexp"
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
	if got := transcript(c.run(`import "log/slog"; slog.Info("noted", "x", x)`)); !strings.HasSuffix(got, "INFO noted x=1") {
		t.Errorf("slog printed %q", got)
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
	if got := fmt.Sprint(c.reply(failing)["status"], " ", c.reply(queued)); got != "error map[status:aborted]" { // and so no number
		t.Errorf("the replies were %s", got)
	}
	c.expect("2", "execute_result: 2")
}

func TestKernelInterrupt(t *testing.T) {
	c := startKernel(t)
	c.expect(`import "fmt"; n := 41; next := func() int { return n + 1 }`, "")
	byMessage := func() (replies int) { c.send(c.control, "interrupt_request", nil); return 2 }
	bySignal := func() (replies int) { _ = c.process.Process.Signal(os.Interrupt); return 1 }
	if runtime.GOOS == "windows" {
		bySignal = byMessage
	}
	for _, interrupt := range []func() int{byMessage, bySignal} {
		id := c.start(`fmt.Println("running"); for {}`)
		for m := c.next(c.broadcasts); m.kind != "stream"; { // so output arrives while a cell runs
			m = c.next(c.broadcasts)
		}
		replies := interrupt()
		if got := transcript(c.outputs(id)); !strings.HasPrefix(got, "Interrupted") {
			t.Errorf("got %q", got)
		}
		for range replies { // those to the cell and to the interrupt come in either order
			c.next(c.replies)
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
	if got := fmt.Sprint(reply["metadata"]); !strings.Contains(got, "type:function") {
		t.Errorf("the types were %s", got)
	}
	reply = c.ask(c.shell, "inspect_request", object{"code": "strings.ToUpper(", "cursor_pos": 999})
	if got := fmt.Sprint(reply["data"]); !strings.Contains(got, "ToUpper(") {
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
	if left, _ := os.ReadDir(c.temp); len(left) > 0 {
		t.Errorf("the kernel left %v behind", left)
	}
}

func TestKernelHelpHasExamples(t *testing.T) {
	for _, args := range [][]string{nil, {"install", "--help"}, {"run", "--help"}} {
		if got := execute(t, exec.Command(binary(t, "fusepath-kernel"), args...)).succeeded(t); !strings.Contains(got, "Example:") {
			t.Errorf("%v printed no example:\n%s", args, got)
		}
	}
}

func TestKernelSpecialCommands(t *testing.T) {
	c := startKernel(t)
	for _, want := range []struct{ code, pattern string }{
		{"n := 2\n!echo hello\nn", `^stdout: hello\s+execute_result: 2$`},
		{"!exit 3\nn = 5", `^Error: the command failed: exit status 3\nline 1: !exit 3$`},
		{"%%time\nn++\nn", `^stdout: Wall time: [\d.]+.?s.*\nexecute_result: 3$`},
		{"%time n + m", `^Compile error: undefined: m\nline 1: %time n \+ m\n {18}\^$`},
		{"%who", `\nn +int$`},
		{"%help", `%%time`},
		{"strings.Repeat?", `Repeat\(`},
	} {
		if got := transcript(c.run(want.code)); !regexp.MustCompile(want.pattern).MatchString(got) {
			t.Errorf("%s\ngave %q", want.code, got)
		}
	}
}

func TestKernelClosesComms(t *testing.T) {
	c := startKernel(t)
	outputs := c.outputs(c.send(c.shell, "comm_open", object{"comm_id": "7", "target_name": "jupyter.widget.control"}))
	if len(outputs) != 1 || outputs[0].kind != "comm_close" || outputs[0].content["comm_id"] != "7" {
		t.Errorf("got %v", outputs)
	}
}

func TestKernelServesOthersPastASuspendedClient(t *testing.T) {
	c := startKernel(t)
	suspended := c.dial(zmq4.NewSub, c.connection.IOPubPort) // it never reads, so its queue and then its socket fill up
	if err := suspended.SetOption(zmq4.OptionSubscribe, ""); err != nil {
		t.Fatal(err)
	}
	const displays = 40
	if got := len(c.run(fmt.Sprintf(`for range %d { Display(strings.Repeat("x", 1<<19)) }`, displays))); got != displays {
		t.Errorf("%d displays arrived", got)
	}
}

func TestKernelSaysOnceThatItInterprets(t *testing.T) {
	for reason, env := range map[string]string{"no-such-compiler is not on PATH": "CC=no-such-compiler", "the go command is not on PATH": "PATH="} {
		c := startKernel(t, env)
		if !strings.HasPrefix(c.notice, "stderr: Cells are interpreted, because ") || runtime.GOOS != "windows" && !strings.Contains(c.notice, reason) {
			t.Errorf("with %s the notice was %q", env, c.notice)
		}
		c.expect("6 * 7", "execute_result: 42")
		if got := transcript(c.run(`slog.Info("noted")`)); !strings.HasSuffix(got, "INFO noted") {
			t.Errorf("slog printed %q", got)
		}
	}
}
