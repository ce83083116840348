package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
)

// filesAskedFor is set once checkOutputs has seen a file: the work is then
// wanted even if nobody reads standard output.
var filesAskedFor atomic.Bool

// isStdout reports whether the value of -o means standard output.
func isStdout(output string) bool { return output == "" || output == "-" }

// fileOrNone returns the file that the value of -o names, or "".
func fileOrNone(output string) string {
	if isStdout(output) {
		return ""
	}
	return output
}

// checkOutputs refuses, before any work, an output that has no folder to go in
// or that would replace an input or another output. Empty names are passed over.
func checkOutputs(inputs []string, outputs ...string) error {
	seen := map[string]bool{}
	for _, output := range outputs {
		if output == "" {
			continue
		}
		filesAskedFor.Store(true)
		if output == "-" {
			return errors.New("only -o can be standard output: name a file")
		}
		if folder, err := os.Stat(filepath.Dir(output)); err != nil || !folder.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", output, filepath.Dir(output))
		}
		if seen[filepath.Clean(output)] {
			return fmt.Errorf("two outputs would both be written to %s", output)
		}
		seen[filepath.Clean(output)] = true
		if err := checkReplaceable(inputs, output); err != nil {
			return err
		}
	}
	return nil
}

func checkReplaceable(inputs []string, output string) error {
	existing, err := os.Stat(output)
	if err != nil {
		return nil // there is nothing to replace
	}
	if existing.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", output)
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && info.Mode().IsRegular() && os.SameFile(info, existing) {
			return fmt.Errorf("the output %s would replace the input %s", output, input)
		}
	}
	return nil
}
