package main

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// ownPeak returns this process's peak resident memory. Unlike getrusage, the
// status file leaves out what the parent held when it started us.
func ownPeak() int64 {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	if _, err := fmt.Sscan(rest, &kibibytes); err != nil {
		return 0
	}
	return kibibytes << 10
}

// peakOf returns the peak resident memory of a child that has finished.
func peakOf(child *os.ProcessState) int64 {
	return int64(child.SysUsage().(*syscall.Rusage).Maxrss) << 10 //nolint:unconvert // Maxrss has 32 bits on some processors
}
