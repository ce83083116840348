package process

import (
	"context"
	"os/exec"
	"strconv"
	"syscall"
)

func isolate(cmd *exec.Cmd) {
	cmd.Cancel = func() error { return exec.Command("taskkill", "/t", "/f", "/pid", strconv.Itoa(cmd.Process.Pid)).Run() }
}

// Shell returns a command that has the system's shell run a line.
func Shell(ctx context.Context, line string) *exec.Cmd {
	cmd := Command(ctx, "cmd")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /s /c "` + line + `"`} // cmd has its own rules for quotes
	return cmd
}

// AwaitParent returns when the process that started this one has ended. On
// Windows, Jupyter's JPY_PARENT_PID is an inherited handle of that process.
func AwaitParent(handle string) {
	if number, err := strconv.ParseUint(handle, 10, 64); err == nil {
		if event, _ := syscall.WaitForSingleObject(syscall.Handle(number), syscall.INFINITE); event == syscall.WAIT_OBJECT_0 {
			return
		}
	}
	select {} // the parent cannot be watched
}
