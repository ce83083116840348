//go:build unix

package worker

import (
	"os"
	"syscall"
)

// inherit opens a descriptor from the kernel, and keeps it from the programs that cells start.
func inherit(fd int, name string) *os.File {
	syscall.CloseOnExec(fd)
	return os.NewFile(uintptr(fd), name)
}
