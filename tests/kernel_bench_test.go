package tests

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"
)

// Run these with: go test ./tests -run '^$' -bench Kernel -benchtime 5x

const (
	libraryImports = `import (
	"github.com/fusepath/fusepath/fusedlasso"
	"github.com/fusepath/fusepath/fusedlasso/datasets"
	"github.com/fusepath/fusepath/plotting"
)
y, _ := datasets.Signal(500, 1)`
	fitAndPlot = "fit, err := fusedlasso.Fit1D(y, \"y\")\nplotting.Fit(fit)"
	// numericLoop prints its own nanoseconds. It is both a cell and the body of a main.
	numericLoop = `start, sum, count := time.Now(), 0.0, 0
values := make([]float64, 1000)
for i := 0; i < 300_000_000; i++ {
	values[i%1000] += float64(i & 7)
	sum += values[i%1000] * 0.5
	count += i & 1
}
fmt.Println(time.Since(start).Nanoseconds(), sum, count)`
)

// startWarm returns a kernel that has already fitted and plotted.
func startWarm(b *testing.B) *kernelClient {
	c := startCompiler(b, b.TempDir())
	c.mustRun(libraryImports)
	c.mustRun(fitAndPlot)
	return c
}

func BenchmarkKernelTrivialCell(b *testing.B) {
	c := startWarm(b)
	for b.Loop() {
		c.mustRun(`fmt.Println(len(y) + 1)`)
	}
}

func BenchmarkKernelFitAndPlot(b *testing.B) {
	c := startWarm(b)
	for b.Loop() {
		c.mustRun(fitAndPlot)
	}
}

// BenchmarkKernelFirstPlot times a kernel from its start to its first plot.
func BenchmarkKernelFirstPlot(b *testing.B) {
	startWarm(b)
	for b.Loop() {
		startWarm(b)
	}
}

// BenchmarkKernelLoop reports a loop's time in a cell over its time under go run.
func BenchmarkKernelLoop(b *testing.B) {
	c := startCompiler(b, b.TempDir())
	program := writeFile(b, b.TempDir(), "main.go", "package main\nimport (\"fmt\"; \"time\")\nfunc main() {\n"+numericLoop+"\n}")
	var inCell, inProgram time.Duration
	for b.Loop() {
		cellTime, cellAnswer, _ := strings.Cut(c.mustRun(numericLoop)[0].content["text"].(string), " ")
		programTime, programAnswer, _ := strings.Cut(execute(b, exec.Command("go", "run", program)).succeeded(b), " ")
		if cellAnswer != programAnswer {
			b.Fatalf("the cell gave %s and the program %s", cellAnswer, programAnswer)
		}
		inCell, inProgram = inCell+time.Duration(integerIn(b, cellTime)), inProgram+time.Duration(integerIn(b, programTime))
	}
	b.ReportMetric(float64(inCell)/float64(inProgram), "cell/program")
}

// BenchmarkKernel200Cells reports the peak memory of the kernel and its worker, with a plot in every fourth cell.
func BenchmarkKernel200Cells(b *testing.B) {
	if _, err := os.Stat("/proc/self/status"); err != nil {
		b.Skip("needs /proc")
	}
	c := startWarm(b)
	for i := range 200 {
		if i%4 == 0 {
			c.mustRun(fitAndPlot)
		} else {
			c.mustRun(fmt.Sprintf("v%[1]d := len(fit.Fitted()) + %[1]d\nfmt.Println(v%[1]d)", i))
		}
	}
	worker, peak := transcript(c.mustRun("os.Getpid()")), 0
	for _, pid := range []string{strconv.Itoa(c.process.Process.Pid), strings.TrimPrefix(worker, "execute_result: ")} {
		_, status, _ := strings.Cut(readFile(b, "/proc/"+pid+"/status"), "VmHWM:")
		peak += integerIn(b, strings.Fields(status)[0])
	}
	c.ask(c.control, "shutdown_request", nil)
	c.awaitEmpty()
	b.ReportMetric(float64(peak)/1024, "peak-MiB")
}

func integerIn(t testing.TB, text string) int {
	t.Helper()
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}
