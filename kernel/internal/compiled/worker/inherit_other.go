//go:build !unix

package worker

import "os"

func inherit(fd int, name string) *os.File { return os.NewFile(uintptr(fd), name) }
