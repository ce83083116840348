// Package fusepath is the root of the module. The library starts at package
// [github.com/fusepath/fusepath/fusedlasso].
package fusepath

import "embed"

// Source holds the library's own files. The Jupyter kernel compiles cells
// against them, and so needs neither a clone nor a published module.
//
//go:embed go.mod go.sum LICENSE fusedlasso plotting internal
//go:embed kernel/internal/render kernel/internal/compiled/hook kernel/internal/compiled/message kernel/internal/compiled/worker
var Source embed.FS
