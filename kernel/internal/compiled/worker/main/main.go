// Main is the worker's program. Cells are also compiled as package main, and a
// name that it declared would be taken for theirs, so it declares nothing.
package main

import "github.com/fusepath/fusepath/kernel/internal/compiled/worker"

func main() { worker.Serve() }
