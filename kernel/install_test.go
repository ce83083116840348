package kernel

import (
	"os"
	"path/filepath"
	"testing"
)

func TestDataDirFollowsJupyter(t *testing.T) {
	for name, value := range map[string]string{
		"HOME": "home", "USERPROFILE": "home", "APPDATA": "roaming", "LOCALAPPDATA": "local",
		"JUPYTER_DATA_DIR": "", "XDG_DATA_HOME": "", "JUPYTER_PLATFORM_DIRS": "",
	} {
		t.Setenv(name, value)
	}
	for _, c := range []struct{ system, platformDirs, want string }{
		{"darwin", "Off", "home/Library/Jupyter"},
		{"darwin", "1", "home/Library/Application Support/Jupyter"},
		{"windows", "0", "roaming/jupyter"},
		{"windows", "yes", "local/Jupyter"},
		{"linux", "1", "home/.local/share/jupyter"},
	} {
		os.Setenv("JUPYTER_PLATFORM_DIRS", c.platformDirs)
		if got, err := dataDir(c.system, ""); err != nil || got != filepath.FromSlash(c.want) {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}
