package tests

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func manualPages(t *testing.T) []string {
	t.Helper()
	pages := []string{"../README.md", "../CONTRIBUTING.md"}
	err := filepath.WalkDir("../docs", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".md" {
			pages = append(pages, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

// anchorsOf returns a page's headings as links name them.
func anchorsOf(page string) (anchors []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		words := regexp.MustCompile(`[^\pL\pN _-]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	notebooks, _ := filepath.Glob("../notebooks/*.ipynb")
	for _, page := range append(manualPages(t), notebooks...) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(readFile(t, page), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchorsOf(readFile(t, target)), link[2]) {
				t.Errorf("%s: %s leads nowhere", page, link[0])
			}
		}
	}
}

// TestManualCommands runs every command of the manual whose data come with the checkout.
func TestManualCommands(t *testing.T) {
	datasets, err := filepath.Abs("../fusedlasso/datasets")
	if err != nil {
		t.Fatal(err)
	}
	dir, count := t.TempDir(), 0
	for _, page := range manualPages(t) {
		for line := range strings.Lines(strings.ReplaceAll(readFile(t, page), "\\\n", " ")) {
			line, _, _ = strings.Cut(strings.TrimPrefix(line, "go run ./cmd/"), " #")
			if made := regexp.MustCompile(`^printf '(.*)' > (\S+)`).FindStringSubmatch(line); made != nil {
				writeFile(t, dir, made[2], strings.ReplaceAll(made[1], `\n`, "\n"))
			}
			if !strings.HasPrefix(line, "fusepath ") || !regexp.MustCompile(`fusedlasso/datasets/|--example|towns\.`).MatchString(line) {
				continue
			}
			line = regexp.MustCompile(` [>|] .*`).ReplaceAllString(line, "")
			args := strings.Fields(line)[1:]
			for i, arg := range args {
				args[i] = strings.Replace(arg, "fusedlasso/datasets", datasets, 1)
			}
			cmd := exec.Command(binary(t, "fusepath"), args...)
			cmd.Dir, count = dir, count+1
			if got := execute(t, cmd); got.status != 0 {
				t.Errorf("%s: %s\n%s", page, line, got.stderr)
			}
		}
	}
	if count < 10 {
		t.Errorf("only %d commands were found", count)
	}
}

// TestManualExamples runs the Go of each page about notebooks in a new kernel.
func TestManualExamples(t *testing.T) {
	guides, _ := filepath.Glob("../docs/guide/[a-z]*.md")
	for _, page := range append(guides, "../README.md", "../docs/notebooks.md", "../docs/plots.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			var examples ipynb
			for _, block := range strings.Split(readFile(t, page), "```go\n")[1:] {
				code, _, _ := strings.Cut(block, "```")
				examples.Cells = append(examples.Cells, object{"cell_type": "code", "source": code})
			}
			if len(examples.Cells) == 0 {
				t.Fatal("the page has no examples")
			}
			kernel := startKernel(t)
			writeFile(t, kernel.process.Dir, "sales.csv", "date,store,sales,price\n2024-01-02,A,3,9\n2024-01-01,A,,8\n2024-01-03,A,4,7\n2024-01-01,B,5,12\n")
			examples.runAll(t, kernel)
		})
	}
}
