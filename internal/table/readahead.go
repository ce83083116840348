package table

import "io"

const (
	chunkBytes  = 128 << 10
	chunksAhead = 4
)

// readAhead reads a stream on another core. Inflating costs about as much as
// parsing, so doing both at once nearly halves the time for a gzipped table.
type readAhead struct {
	full, free chan chunk
	stop       chan struct{}
	current    chunk
	offset     int
}

type chunk struct {
	data []byte
	err  error // what came after data
}

func newReadAhead(in io.Reader) *readAhead {
	r := &readAhead{full: make(chan chunk, chunksAhead), free: make(chan chunk, chunksAhead), stop: make(chan struct{})}
	for range chunksAhead - 1 { // current is the last
		r.free <- chunk{}
	}
	go r.produce(in)
	return r
}

func (r *readAhead) produce(in io.Reader) {
	for {
		select {
		case <-r.stop:
			return
		case c := <-r.free:
			source := lines{in: in, buffer: c.data[:cap(c.data)]}
			source.fill(chunkBytes)
			if r.full <- (chunk{source.rest, source.err}); source.err != nil {
				return
			}
		}
	}
}

func (r *readAhead) Read(p []byte) (int, error) {
	for r.offset == len(r.current.data) {
		if r.current.err != nil {
			return 0, r.current.err
		}
		r.free <- r.current
		select {
		case r.current = <-r.full:
		case <-r.stop:
			r.current = chunk{err: io.ErrClosedPipe}
		}
		r.offset = 0
	}
	n := copy(p, r.current.data[r.offset:])
	r.offset += n
	return n, nil
}

func (r *readAhead) Close() error {
	close(r.stop)
	return nil
}
