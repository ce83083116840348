// Accuracy regenerates the manual's accuracy tables, as Markdown, from a folder
// of data. Run it inside the checkout:
//
//	go run ./tools/accuracy cgh FOLDER
//
// Each subcommand has a file of its own, which adds it by calling register.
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

var subcommands []kong.Option

// register adds a subcommand: a pointer to a struct of kong's flags, whose Run
// method may ask for a context.Context and for the io.Writer of the tables.
// Call it from an init function.
func register(name, help string, command any) {
	subcommands = append(subcommands, kong.DynamicCommand(name, help, "", command))
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	command := kong.Parse(&struct{}{}, append(subcommands,
		kong.Name("accuracy"),
		kong.Description("Regenerates the accuracy tables of fusepath's manual from a folder of data."),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.BindTo(os.Stdout, (*io.Writer)(nil)),
	)...)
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
