// Bench measures the time and memory that fusepath takes, regenerates the
// paper's tables, and draws the scaling plot. Run it inside the checkout:
//
//	go run ./tools/bench                   every benchmark
//	go run ./tools/bench --rows onedim     those whose name matches
//	go run ./tools/bench paper             the paper's four tables
//	go run ./tools/bench scaling OUT.png   time against size
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/alecthomas/kong"
)

type commands struct {
	Run     runCommand     `cmd:"" default:"withargs" help:"Run the benchmarks (the default)."`
	Paper   paperCommand   `cmd:"" help:"Regenerate the paper's four tables as Markdown."`
	Scaling scalingCommand `cmd:"" help:"Draw time against size for each solver."`
	Row     rowCommand     `cmd:"" hidden:""`
}

const description = `Benchmarks of fusepath.

Example:

	go run ./tools/bench --rows 'onedim|solve' --tenfold`

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	command := kong.Parse(&commands{},
		kong.Name("bench"),
		kong.Description(description),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.BindTo(os.Stdout, (*io.Writer)(nil)),
	)
	err := command.Run()
	stop()
	command.FatalIfErrorf(err)
}

// printRow writes a row of a Markdown table.
func printRow(out io.Writer, cells ...string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

// printHeader starts a Markdown table.
func printHeader(out io.Writer, cells ...string) {
	printRow(out, cells...)
	fmt.Fprintln(out, "|"+strings.Repeat("---|", len(cells)))
}
