// Fusepath fits the Fused Lasso from the command line: it segments copy-number
// profiles, fits tables and denoises images.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/fusepath/fusepath/internal/version"
)

// commands is the command line. A command is a struct of flags with the methods
//
//	Validate() error // refuses flags that no input could suit
//	Run(ctx context.Context, term *terminal) error
//	Help() string // ends with an example
//
// Run calls checkOutputs first, and writes files through atomicfile. It needs
// no code for signals or closed pipes: see supervise.
type commands struct {
	Segment segmentCommand `cmd:"" help:"Segment copy-number profiles."`
	Cohort  cohortCommand  `cmd:"" help:"Merge SEG files and draw the cohort."`
	Compare compareCommand `cmd:"" help:"Score the breakpoints of one SEG file against another's."`
	Fit     fitCommand     `cmd:"" help:"Fit a column of a table: as a chain, on a graph, or by regression."`
	Denoise denoiseCommand `cmd:"" help:"Remove the noise from a PNG, JPEG or TIFF image."`

	Version kong.VersionFlag `help:"Print the version and exit."`
}

const description = `The Fused Lasso, by exact path algorithms.

Example:

	fusepath segment --example coriell --plot coriell.png`

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
	exitClosedPipe  = 141
)

func main() {
	os.Exit(supervise(func(ctx context.Context, term *terminal) int { return run(ctx, os.Args[1:], term) }))
}

// run executes one command line and returns its exit status.
func run(ctx context.Context, args []string, term *terminal) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	answered := false // by --help or --version
	parser := kong.Must(&commands{},
		kong.Name("fusepath"),
		kong.Description(description),
		kong.Vars{"version": "fusepath " + version.String()},
		kong.Writers(term.stdout, term.stderr),
		kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.WithHyphenPrefixedParameters(true), // negative numbers
		kong.WithBeforeApply(func(parsed *kong.Context) error { spellOptionsAsFlags(parsed); return nil }),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
	command, err := parser.Parse(args)
	if answered {
		return 0
	}
	if err != nil {
		term.warnf("%v (see --help)", err)
		return exitUsage
	}
	return exitStatus(command.Run(term), term.stderr)
}

func exitStatus(err error, stderr io.Writer) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled): // supervise says so
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "fusepath:", withoutPackage(err.Error()))
	return exitFailure
}

// withoutPackage takes off the name of the Go package that a message starts with.
func withoutPackage(message string) string {
	for _, name := range []string{"onedim", "graph", "general", "frame", "plotting"} {
		message = strings.TrimPrefix(message, name+": ")
	}
	return message
}
