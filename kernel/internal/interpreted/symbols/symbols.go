// Package symbols lists the packages, beyond the standard library, that are
// compiled into the kernel. After changing their exported names or doc
// comments, run
//
//	go generate ./kernel/...
package symbols

import (
	_ "embed"
	"encoding/json"
	"sync"
)

//go:generate go run ./gen

//go:embed docs.json
var docsJSON []byte

var docs = sync.OnceValue(func() (byKey map[string]string) {
	if err := json.Unmarshal(docsJSON, &byKey); err != nil {
		panic(err) // the file is generated
	}
	return byKey
})

// Doc returns the declaration and doc comment of "import/path",
// "import/path.Name" or "import/path.Type.Method", or "" if it has none.
func Doc(key string) string { return docs()[key] }
