// Fusepath-kernel is a Jupyter kernel for Go with fusepath compiled in.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/fusepath/fusepath/internal/version"
	"github.com/fusepath/fusepath/kernel"
)

type commands struct {
	Install installCommand   `cmd:"" help:"Register the kernel with Jupyter, as \"fusepath\"."`
	Run     runCommand       `cmd:"" help:"Serve a notebook. Jupyter runs this for you."`
	Version kong.VersionFlag `help:"Print the version and exit."`
}

const description = `A Jupyter kernel for Go, with the Fused Lasso built in.

Example:

	fusepath-kernel install && jupyter notebook`

func main() {
	if len(os.Args) == 1 {
		os.Args = append(os.Args, "--help")
	}
	command := kong.Parse(&commands{},
		kong.Name("fusepath-kernel"),
		kong.Description(description),
		kong.Vars{"version": "fusepath-kernel " + version.String()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
	)
	command.FatalIfErrorf(command.Run())
}

type installCommand struct {
	Prefix string `placeholder:"DIR" help:"Install under DIR/share/jupyter, not for the current user."`
}

func (installCommand) Help() string {
	return `Jupyter gets its own copy of the kernel, so install again after an update.

Example:

	fusepath-kernel install --prefix "$VIRTUAL_ENV"`
}

func (c installCommand) Run() error {
	dir, err := kernel.Install(c.Prefix)
	if err == nil {
		fmt.Printf("Installed the kernel %q in %s\n", kernel.Name, dir)
	}
	return err
}

type runCommand struct {
	ConnectionFile string `arg:"" help:"The JSON file of ports and key that Jupyter wrote."`
}

func (runCommand) Help() string {
	return `Example:

	fusepath-kernel run kernel-1234.json`
}

func (c runCommand) Run() error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	if os.Getenv("JPY_PARENT_PID") != "" {
		go whenOrphaned(stop)
	}
	return kernel.Serve(ctx, c.ConnectionFile)
}

// whenOrphaned keeps a kernel from outliving a Jupyter that was killed.
func whenOrphaned(stop func()) {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(time.Second)
	}
	stop()
}
