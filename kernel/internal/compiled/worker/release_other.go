//go:build !linux

package worker

func release(string) {}
