package protocol

import (
	"bytes"
	"crypto/rand"
	"io"
	"log"
	"os"
	"sync"
	"time"
	"unicode/utf8"
)

// batchInterval gathers a burst of prints into one message.
const batchInterval = 50 * time.Millisecond

// A stream forwards what is written to a pipe. It takes a real pipe to catch
// compiled code too, since os.Stdout has to be a file.
type stream struct {
	pipe    *os.File
	emit    func(text string)
	mark    []byte // goes down the pipe to show that all before it has arrived
	arrived chan struct{}
	turn    sync.Mutex // held by the one flush in progress
}

func (k *kernel) captureOutput() (restore func(), err error) {
	stdout, stderr := os.Stdout, os.Stderr
	restore = func() { os.Stdout, os.Stderr = stdout, stderr; log.SetOutput(stderr) }
	for name, file := range map[string]**os.File{"stdout": &os.Stdout, "stderr": &os.Stderr} {
		s, err := newStream(func(text string) { k.output("stream", Object{"name": name, "text": text}) })
		if err != nil {
			return restore, err
		}
		*file, k.streams = s.pipe, append(k.streams, s)
	}
	log.SetOutput(os.Stderr) // which is also where slog writes
	return restore, nil
}

func (k *kernel) flushStreams() {
	for _, s := range k.streams {
		s.flush()
	}
}

func newStream(emit func(text string)) (*stream, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	s := &stream{pipe: writer, emit: emit, mark: []byte("\xff" + rand.Text()), arrived: make(chan struct{})}
	chunks := make(chan []byte)
	go readChunks(reader, chunks)
	go s.forward(chunks)
	return s, nil
}

// flush returns once everything written so far has been emitted.
func (s *stream) flush() {
	s.turn.Lock()
	defer s.turn.Unlock()
	if _, err := s.pipe.Write(s.mark); err == nil { // a cell may have closed it
		<-s.arrived
	}
}

func readChunks(reader io.ReadCloser, chunks chan<- []byte) {
	defer reader.Close()
	defer close(chunks)
	for buffer := make([]byte, 64<<10); ; {
		n, err := reader.Read(buffer)
		if err != nil {
			return
		}
		chunks <- bytes.Clone(buffer[:n])
	}
}

func (s *stream) forward(chunks <-chan []byte) {
	var pending []byte
	var due <-chan time.Time
	send := func(n int) {
		if n > 0 {
			s.emit(string(pending[:n]))
		}
		pending, due = pending[n:], nil
	}
	for {
		select {
		case <-due:
			send(s.sendable(pending))
		case chunk, open := <-chunks:
			if !open {
				send(len(pending))
				return
			}
			searched := max(len(pending)-len(s.mark), 0)
			pending = append(pending, chunk...)
			if at := bytes.Index(pending[searched:], s.mark); at >= 0 {
				send(searched + at)
				pending = pending[len(s.mark):]
				s.arrived <- struct{}{}
			}
			if due == nil && len(pending) > 0 {
				due = time.After(batchInterval)
			}
		}
	}
}

// sendable returns the length of text without a half-arrived mark or character.
func (s *stream) sendable(text []byte) int {
	for i := max(len(text)-len(s.mark), 0); i < len(text); i++ {
		if bytes.HasPrefix(s.mark, text[i:]) || !utf8.FullRune(text[i:]) {
			return i
		}
	}
	return len(text)
}
