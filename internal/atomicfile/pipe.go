package atomicfile

import (
	"errors"
	"io"
	"runtime"
	"syscall"
)

// IsClosedPipe reports whether a write failed because its reader has left, as head does.
func IsClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = 109, 232
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == windowsBrokenPipe || errno == windowsNoData)
}

// A forgivingWriter drops what the reader of a pipe no longer wants.
type forgivingWriter struct{ pipe io.Writer }

func (w forgivingWriter) Write(data []byte) (int, error) {
	if n, err := w.pipe.Write(data); !IsClosedPipe(err) {
		return n, err
	}
	return len(data), nil
}
