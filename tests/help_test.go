package tests

import (
	"regexp"
	"strings"
	"testing"
)

func TestVersion(t *testing.T) {
	if out := fusepath(t, "--version").succeeded(t); !regexp.MustCompile(`^fusepath \S+\n$`).MatchString(out) {
		t.Errorf("--version printed %q", out)
	}
}

func TestEveryHelpHasAnExample(t *testing.T) {
	help := fusepath(t, "--help").succeeded(t)
	if !strings.Contains(help, "Example") {
		t.Errorf("no example in:\n%s", help)
	}
	_, list, _ := strings.Cut(help, "Commands:")
	for _, match := range regexp.MustCompile(`(?m)^  (\w+)`).FindAllStringSubmatch(list, -1) {
		help := fusepath(t, match[1], "--help").succeeded(t)
		if _, example, _ := strings.Cut(help, "Example"); !strings.Contains(example, "fusepath "+match[1]) {
			t.Errorf("no example in:\n%s", help)
		}
	}
}

// No input exists, so each of these is refused before any work.
func TestWrongFlagsAreUsageErrors(t *testing.T) {
	for line, want := range map[string]string{
		"--colour":                            "--colour",
		"segment a --delimiter xx":            "delimiter",
		"segment a -o b.txt":                  "--format",
		"segment a --empty-bins yes":          "keep or drop",
		"cohort a --heatmap b.gif":            ".gif",
		"compare - -":                         "only once",
		"compare a b --tolerance -1":          "--tolerance",
		"fit a --lambda2=-1":                  "--lambda2 is -1",
		"fit a --lambda2 1 --choose bic":      "leaves nothing for --choose",
		"fit a --regression --ridge -1":       "--ridge is -1",
		"fit a --regression --folds 1":        "--folds",
		"fit a --edges b --max-split-size -1": "--max-split-size",
		"fit a --edges -":                     "standard input",
		"fit a --print all":                   "--print",
		"fit a --plot b.bmp":                  ".bmp",
		"fit a -o b.xlsx":                     "not .xlsx",
		"denoise a --max-pixels 0":            "--max-pixels",
	} {
		if got := fusepath(t, strings.Fields(line)...); got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want %q", line, got, want)
		}
	}
}
