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

func TestUnknownFlagIsAUsageError(t *testing.T) {
	if got := fusepath(t, "--colour"); got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, "--colour") {
		t.Errorf("got %+v", got)
	}
}
