package worker

import (
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// release gives back the pages that loading a plugin has read. Most of a plugin
// repeats packages that are loaded already, and is never read again.
func release(plugin string) {
	file, err := elf.Open(plugin)
	if err != nil {
		return
	}
	defer file.Close()
	// What lies before the first writable segment is just the file, and can be read from it again.
	var unwritten uintptr
	for _, segment := range file.Progs {
		if segment.Type == elf.PT_LOAD && segment.Flags&elf.PF_W != 0 {
			unwritten = uintptr(segment.Vaddr) &^ uintptr(os.Getpagesize()-1)
			break
		}
	}
	maps, _ := os.ReadFile("/proc/self/maps")
	suffix := filepath.Join(filepath.Base(filepath.Dir(plugin)), filepath.Base(plugin)) + "\n"
	for line := range strings.Lines(string(maps)) {
		if !strings.HasSuffix(line, suffix) {
			continue
		}
		var start uintptr
		if _, err := fmt.Sscanf(line, "%x-", &start); err == nil {
			_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, unwritten, syscall.MADV_DONTNEED) // only a saving
		}
		return
	}
}
