package kernel

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fusepath/fusepath/kernel/internal/special"
)

// In a transcript, "## " starts a fresh session and "--" ends a cell. Lines
// after "> " are what the cell must show; "c> " and "i> " are for only compiled
// and only interpreted cells.
var expectation = regexp.MustCompile(`(?m)^([ci]?)> (.*)\n?`)

type exchange struct{ code, want string }

func readTestdata(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testdata, name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// eachSection calls test with the cells of each section of a transcript, for each way.
func eachSection(t *testing.T, file string, ways []string, test func(t *testing.T, n *notebook, way string, cells []exchange)) {
	t.Helper()
	for _, section := range strings.Split("\n"+readTestdata(t, file), "\n## ")[1:] {
		title, body, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			t.Parallel()
			eachWay(t, ways, func(t *testing.T, n *notebook, way string) {
				var cells []exchange
				for text := range strings.SplitSeq(body, "\n--\n") {
					var want []string
					for _, line := range expectation.FindAllStringSubmatch(text, -1) {
						if strings.HasPrefix(way, line[1]) {
							want = append(want, line[2])
						}
					}
					cells = append(cells, exchange{strings.TrimRight(expectation.ReplaceAllString(text, ""), "\n"), strings.Join(want, "\n")})
				}
				test(t, n, way, cells)
			})
		})
	}
}

func TestTranscripts(t *testing.T) {
	t.Parallel()
	for file, ways := range map[string][]string{"cells.txt": bothWays, "library.txt": bothWays, "repairs.txt": {interpreter}} {
		eachSection(t, file, ways, func(_ *testing.T, n *notebook, _ string, cells []exchange) {
			for _, cell := range cells {
				n.expect(cell.code, cell.want)
			}
		})
	}
}

// isRefusal reports whether the interpreter has owned up to what it cannot do.
func isRefusal(text string) bool { return strings.Contains(text, "interpreter") }

// TestRealGo holds the interpreter to the compiler's answers, up to the first cell that it refuses.
func TestRealGo(t *testing.T) {
	t.Parallel()
	eachSection(t, "realgo.txt", bothWays, func(t *testing.T, n *notebook, way string, cells []exchange) {
		for _, cell := range cells {
			got := n.run(n.context(), cell.code)
			if way == interpreter && isRefusal(got) {
				return
			}
			if got != cell.want {
				t.Fatalf("%s\n--- got:\n%s\n--- want:\n%s", cell.code, got, cell.want)
			}
		}
	})
}

// TestPrograms runs model-written notebooks, whose output is that of go run on their cells as one program.
func TestPrograms(t *testing.T) {
	t.Parallel()
	var programs []struct {
		Name, Stdout string
		Cells        []string
		Fails        []int
	}
	if err := json.Unmarshal([]byte(readTestdata(t, "programs.json")), &programs); err != nil || len(programs) == 0 {
		t.Fatal("no programs: ", err)
	}
	for _, program := range programs {
		t.Run(program.Name, func(t *testing.T) {
			t.Parallel()
			eachWay(t, bothWays, func(t *testing.T, n *notebook, way string) {
				for i, code := range program.Cells {
					_, err := special.Run(n.context(), n, code, n)
					if err != nil && way == interpreter && isRefusal(err.Error()) {
						return
					}
					if (err != nil) != slices.Contains(program.Fails, i) {
						t.Fatalf("cell %d: the error is %v", i, err)
					}
				}
				if got := n.take(); got != program.Stdout {
					t.Errorf("got:\n%s\nwant:\n%s", got, program.Stdout)
				}
			})
		})
	}
}
