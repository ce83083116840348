// Package kernel is a Jupyter kernel for Go.
package kernel

import (
	"context"
	"io"

	"github.com/fusepath/fusepath/kernel/internal/interpreted"
	"github.com/fusepath/fusepath/kernel/internal/protocol"
)

// Serve runs a kernel on the ports that Jupyter wrote to connectionFile.
func Serve(ctx context.Context, connectionFile string) error {
	connection, err := protocol.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	return protocol.Serve(ctx, connection, func(stdout, stderr io.Writer) (protocol.Interpreter, error) {
		return interpreted.New(stdout, stderr)
	})
}
