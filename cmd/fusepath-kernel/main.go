// Fusepath-kernel is a Jupyter kernel for Go with fusepath built in.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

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
	Prefix string    `placeholder:"DIR" help:"Install under DIR/share/jupyter, not for the current user."`
	Cells  cellFlags `embed:""`
}

func (installCommand) Help() string {
	return `With Go and a C compiler, cells are compiled, and this does the slow first build.
Without, they are interpreted. Jupyter gets its own copy of the kernel and the library,
so install again after you update fusepath or Go.

Example:

	fusepath-kernel install --prefix "$VIRTUAL_ENV"`
}

func (c installCommand) Run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return kernel.Install(ctx, c.Prefix, kernel.Options(c.Cells), os.Stdout)
}

type cellFlags struct {
	Interpret bool   `help:"Interpret cells even where they could be compiled."`
	Go        string `placeholder:"PATH" help:"The go command that compiles cells. The default is the one on PATH."`
}

type runCommand struct {
	Cells          cellFlags `embed:""`
	ConnectionFile string    `arg:"" help:"The JSON file of ports and key that Jupyter wrote."`
	Ignored        []string  `arg:"" optional:"" passthrough:"" help:"What some clients, such as jupyter run, add to every kernel's command."`
}

func (runCommand) Help() string {
	return `Example:

	fusepath-kernel run kernel-1234.json`
}

func (c runCommand) Run() error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	return kernel.Serve(ctx, c.ConnectionFile, kernel.Options(c.Cells))
}
