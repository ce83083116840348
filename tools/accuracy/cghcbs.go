package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/fusepath/fusepath/fusedlasso/cgh"
)

// cbsScript segments the long table on its input a sample at a time, and writes SEG.
const cbsScript = `
suppressMessages(library(DNAcopy)); args <- commandArgs(TRUE)
probes <- read.delim(file("stdin"), header = FALSE, colClasses = c("character", "character", "numeric", "numeric"))
segments <- lapply(split(probes, probes$V1), function(p) {
	set.seed(1)
	ratios <- smooth.CNA(suppressWarnings(CNA(p$V4, p$V2, p$V3, "logratio")))
	transform(segment(ratios, undo.splits = args[1], verbose = 0)$output, ID = p$V1[1])
})
options(scipen = 20)
write.table(do.call(rbind, segments), args[2], sep = "\t", quote = FALSE, row.names = FALSE)
`

// cbs is circular binary segmentation by R's DNAcopy, with the given undo.splits.
func cbs(name, undo string) cghMethod {
	return cghMethod{name, func(ctx context.Context, probes *cgh.Result) (*cgh.Result, error) {
		folder, err := os.MkdirTemp("", "cbs")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(folder)
		script, segments := filepath.Join(folder, "cbs.R"), filepath.Join(folder, "cbs.seg")
		if err := os.WriteFile(script, []byte(cbsScript), 0o600); err != nil {
			return nil, err
		}
		var table bytes.Buffer
		for _, sample := range probes.Samples {
			for _, c := range sample.Chromosomes {
				for i, ratio := range c.Log2 {
					fmt.Fprintf(&table, "%s\t%s\t%d\t%v\n", sample.Name, c.Name, c.Start[i], ratio)
				}
			}
		}
		command := exec.CommandContext(ctx, "Rscript", script, undo, segments)
		command.Stdin = &table
		if said, err := command.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("running DNAcopy: %w\n%s", err, said)
		}
		return cgh.ReadSEG(segments)
	}}
}
