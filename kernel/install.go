package kernel

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/internal/atomicfile"
	"github.com/fusepath/fusepath/internal/validate"
)

// Name is what Jupyter calls this kernel.
const Name = "fusepath"

// Install registers the running program with Jupyter, under prefix or, if that
// is empty, for the user. It then does the slow first build, so that the
// kernel starts quickly and works offline. It tells progress what it does.
//
// The program must serve when run as "run [--interpret] [--go PATH] FILE". Jupyter
// gets a copy of it, because under go run the original is temporary.
func Install(ctx context.Context, prefix string, opt Options, progress io.Writer) error {
	if progress == nil {
		progress = io.Discard
	}
	data, err := dataDir(runtime.GOOS, prefix)
	if err != nil {
		return err
	}
	dir, err := filepath.Abs(filepath.Join(data, "kernels", Name))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	if !opt.Interpret {
		if opt.Go, err = warmUp(validate.OrBackground(ctx), opt.Go, progress); err != nil {
			return err
		}
	}
	if err := register(dir, opt); err != nil {
		return err
	}
	_, err = fmt.Fprintf(progress, "Installed the kernel %q in %s\n", Name, dir)
	return err
}

func register(dir string, opt Options) error {
	program := filepath.Join(dir, "fusepath-kernel")
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	if err := copySelf(program); err != nil {
		return err
	}
	if err := writeLogos(dir); err != nil {
		return err
	}
	argv := []string{program, "run"}
	if opt.Interpret {
		argv = append(argv, "--interpret")
	} else if opt.Go != "" { // a Jupyter that was started from an icon may not have it on PATH
		argv = append(argv, "--go", opt.Go)
	}
	return atomicfile.Write(filepath.Join(dir, "kernel.json"), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(map[string]any{
			"argv": append(argv, "{connection_file}"), "display_name": "Go (fusepath)", "language": "go", "interrupt_mode": "message",
		})
	})
}

// dataDir is where Jupyter looks for kernels, by the rules of jupyter_core.paths.
func dataDir(system, prefix string) (string, error) {
	if prefix != "" {
		return filepath.Join(prefix, "share", "jupyter"), nil
	}
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	setting, isSet := os.LookupEnv("JUPYTER_PLATFORM_DIRS")
	platformDirs := isSet && !slices.Contains([]string{"no", "n", "false", "off", "0", "0.0"}, strings.ToLower(setting))
	home, err := os.UserHomeDir()
	switch xdg := os.Getenv("XDG_DATA_HOME"); {
	case system == "windows" && platformDirs && os.Getenv("LOCALAPPDATA") != "":
		return filepath.Join(os.Getenv("LOCALAPPDATA"), "Jupyter"), nil
	case system == "windows" && os.Getenv("APPDATA") != "":
		return filepath.Join(os.Getenv("APPDATA"), "jupyter"), nil
	case system == "windows":
		return filepath.Join(home, ".jupyter", "data"), err
	case system == "darwin" && platformDirs:
		return filepath.Join(home, "Library", "Application Support", "Jupyter"), err
	case system == "darwin":
		return filepath.Join(home, "Library", "Jupyter"), err
	case xdg != "":
		return filepath.Join(xdg, "jupyter"), nil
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
