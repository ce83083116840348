package kernel

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/fusepath/fusepath/internal/atomicfile"
)

// Name is what Jupyter calls this kernel.
const Name = "fusepath"

// Install registers the running program with Jupyter, under prefix or, if that
// is empty, for the user. It returns the kernel's directory.
//
// The directory gets a copy of the program, because under go run the original is temporary.
func Install(prefix string) (string, error) {
	data, err := dataDir(prefix)
	if err != nil {
		return "", err
	}
	dir, err := filepath.Abs(filepath.Join(data, "kernels", Name))
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	program := filepath.Join(dir, "fusepath-kernel")
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	if err := copySelf(program); err != nil {
		return "", err
	}
	return dir, atomicfile.Write(filepath.Join(dir, "kernel.json"), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(map[string]any{
			"argv": []string{program, "run", "{connection_file}"}, "display_name": "Go (fusepath)",
			"language": "go", "interrupt_mode": "message",
		})
	})
}

// dataDir is where Jupyter looks for kernels.
func dataDir(prefix string) (string, error) {
	if prefix != "" {
		return filepath.Join(prefix, "share", "jupyter"), nil
	}
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	if runtime.GOOS == "windows" {
		roaming, err := os.UserConfigDir()
		return filepath.Join(roaming, "jupyter"), err
	}
	if dir := os.Getenv("XDG_DATA_HOME"); dir != "" && runtime.GOOS != "darwin" {
		return filepath.Join(dir, "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), err
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}

func copySelf(target string) error {
	path, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	// The file of a running kernel can be replaced by a rename, but not opened for writing.
	fresh := target + ".new"
	defer os.Remove(fresh)
	if err := os.WriteFile(fresh, program, 0o755); err != nil {
		return err
	}
	return os.Rename(fresh, target)
}
