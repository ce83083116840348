// Package kernel is a Jupyter kernel for Go. Where Go and a C compiler are
// present it compiles each cell and loads it into a live process; elsewhere it
// interprets cells.
//
// Under internal, protocol speaks to Jupyter, special runs the lines that are
// not Go, and compiled and interpreted are the two ways to run the rest.
package kernel

import (
	"context"
	"os"

	"github.com/fusepath/fusepath/internal/validate"
	"github.com/fusepath/fusepath/kernel/internal/process"
	"github.com/fusepath/fusepath/kernel/internal/protocol"
)

// Options say how cells are run. The zero value compiles them if it can.
type Options struct {
	// Interpret has cells interpreted even where they could be compiled.
	Interpret bool
	// Go is the path of the go command. If it is empty or gone, PATH is searched.
	Go string
}

// Serve runs a kernel on the ports that Jupyter wrote to connectionFile, until
// ctx ends, Jupyter shuts it down or Jupyter is gone. It takes over the
// process's standard output, standard error and interrupt signal.
func Serve(ctx context.Context, connectionFile string, opt Options) error {
	connection, err := protocol.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(validate.OrBackground(ctx))
	defer stop()
	if parent := os.Getenv("JPY_PARENT_PID"); parent != "" {
		go func() { process.AwaitParent(parent); stop() }()
	}
	e := newEngine(opt)
	defer e.close()
	return protocol.Serve(ctx, connection, func() protocol.Engine { go e.start(); return e })
}
