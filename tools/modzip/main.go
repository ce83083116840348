// Modzip writes a module zip to standard output, by the rules of a Go module
// proxy. The installation test installs from it.
//
//	go run ./tools/modzip FOLDER MODULE VERSION
package main

import (
	"log"
	"os"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: modzip FOLDER MODULE VERSION")
	}
	if err := zip.CreateFromDir(os.Stdout, module.Version{Path: os.Args[2], Version: os.Args[3]}, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
