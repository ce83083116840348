package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

const method = "Times are the best of up to five runs. Peak memory is resident, input included, " +
	"above that of the idle process; the cgh rows are the whole command."

type runCommand struct {
	Settings settings      `embed:""`
	Rows     string        `placeholder:"REGEXP" help:"Run only the rows whose name matches."`
	Inputs   string        `placeholder:"FOLDER" help:"Write the rows' inputs here, for other programs, and time nothing."`
	Timeout  time.Duration `default:"10m" help:"Give up on a row after this long."`
}

// Run prints a Markdown table, a row as soon as it is measured.
func (c *runCommand) Run(ctx context.Context, out io.Writer) error {
	rows, err := matching(c.Settings.rows(), c.Rows)
	if err != nil {
		return err
	}
	if c.Inputs != "" {
		return saveInputs(ctx, rows, c.Inputs)
	}
	fmt.Fprintf(out, "%s\n%s\n\n", machine(), method)
	printHeader(out, "Benchmark", "Input", "Seconds", "Peak memory")
	var failures []error
	for _, r := range rows {
		got, err := c.inChild(ctx, r)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			printRow(out, r.name, r.input, "failed", "")
			failures = append(failures, fmt.Errorf("%s: %w", r.name, err))
			continue
		}
		printRow(out, r.name, r.input, digits(got.Seconds), memory(got.Bytes, r.points))
	}
	return errors.Join(failures...)
}

func matching(rows []row, pattern string) ([]row, error) {
	filter, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("--rows: %w", err)
	}
	var names []string
	wanted := map[string]bool{}
	for _, r := range rows {
		names = append(names, r.name)
		if filter.MatchString(r.name) {
			wanted[r.name] = true
		}
	}
	if len(wanted) == 0 {
		return nil, fmt.Errorf("no row matches %q: the rows are %s", pattern, strings.Join(names, ", "))
	}
	return slices.DeleteFunc(rows, func(r row) bool { return !wanted[r.name] }), nil
}

func saveInputs(ctx context.Context, rows []row, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	saved := map[string]bool{}
	for _, r := range rows {
		if r.save == nil || saved[r.input] {
			continue
		}
		if err := errors.Join(r.save(folder), ctx.Err()); err != nil {
			return err
		}
		saved[r.input] = true
	}
	return nil
}

// inChild measures a row in a new process, so that its peak memory is its own.
func (c *runCommand) inChild(ctx context.Context, r row) (got result, err error) {
	self, err := os.Executable()
	if err != nil {
		return got, err
	}
	scratch, err := os.MkdirTemp("", "fusepath-bench")
	if err != nil {
		return got, err
	}
	defer os.RemoveAll(scratch)
	args := []string{"row", r.name, scratch, fmt.Sprint("--tenfold=", c.Settings.Tenfold)}
	if c.Settings.Arrays != "" {
		args = append(args, "--arrays", c.Settings.Arrays)
	}
	if c.Settings.Photograph != "" {
		args = append(args, "--photograph", c.Settings.Photograph)
	}
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	child := exec.CommandContext(ctx, self, args...)
	// An interrupt lets the child stop its own children.
	child.Cancel = func() error { return child.Process.Signal(os.Interrupt) }
	child.WaitDelay = 5 * time.Second
	out, err := output(child)
	if ctx.Err() != nil {
		return got, fmt.Errorf("stopped after %v", c.Timeout)
	}
	if err != nil {
		return got, err
	}
	err = json.Unmarshal(out, &got)
	return got, err
}

// rowCommand is the child's side of inChild.
type rowCommand struct {
	Settings settings `embed:""`
	Name     string   `arg:""`
	Scratch  string   `arg:""`
}

// Run prints the row's result as JSON.
func (c *rowCommand) Run(ctx context.Context, out io.Writer) error {
	rows := c.Settings.rows()
	i := slices.IndexFunc(rows, func(r row) bool { return r.name == c.Name })
	if i < 0 {
		return fmt.Errorf("there is no row %q", c.Name)
	}
	got, err := rows[i].measure(ctx, c.Scratch)
	if err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(got)
}

// digits gives three significant digits, or every digit of a larger number.
func digits(v float64) string {
	if v >= 100 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.3g", v)
}

func memory(bytes int64, points int) string {
	if bytes == 0 {
		return ""
	}
	text := fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20))
	if points > 0 {
		text += fmt.Sprintf(" (%.0f B a point)", float64(bytes)/float64(points))
	}
	return text
}
