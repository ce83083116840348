package pathfile

import (
	"bufio"
	"bytes"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"
)

type record struct {
	count  int
	value  float64
	flag   bool
	ints   []int
	floats []float64
	small  []int32
}

var sample = record{-7, math.Inf(1), true, []int{1, -2}, []float64{0.1, 5e-324}, []int32{-1, 3, 9}}

func (r *record) encode(e *Encoder) {
	e.Int(r.count)
	e.Float(r.value)
	e.Bool(r.flag)
	e.Ints(r.ints)
	e.Floats(r.floats)
	e.Int32s(r.small)
}

func (r *record) decode(d *Decoder) error {
	*r = record{d.Int(), d.Float(), d.Bool(), d.Ints(), d.Floats(), d.Int32s()}
	return nil
}

func stored(t *testing.T, encode func(*Encoder)) []byte {
	t.Helper()
	var file bytes.Buffer
	if n, err := Write(&file, Graph, encode); err != nil || n != int64(file.Len()) {
		t.Fatalf("Write = %d, %v for %d bytes", n, err, file.Len())
	}
	return file.Bytes()
}

func load(file []byte) error { return Read(bytes.NewReader(file), Graph, new(record).decode) }

func TestRoundTripAfterPeeking(t *testing.T) {
	long := sample
	long.floats = slices.Repeat(sample.floats, 20_000)
	for _, want := range []record{{}, sample, long} {
		r := bufio.NewReader(iotest.HalfReader(bytes.NewReader(stored(t, want.encode))))
		if kind, err := PeekKind(r); kind != Graph || err != nil {
			t.Fatalf("PeekKind = %v, %v", kind, err)
		}
		var got record
		if err := Read(r, Graph, got.decode); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("the record changed; error %v", err)
		}
	}
}

func TestEveryCutAndEveryFlippedBitIsNamed(t *testing.T) {
	file := stored(t, sample.encode)
	for i := range file {
		if err := load(file[:i]); i > 0 && !errors.Is(err, ErrTruncated) {
			t.Errorf("cut at %d: %v", i, err)
		}
		want := ErrAltered
		if i < len(magic) {
			want = ErrNotPath
		}
		for bit := range 8 {
			altered := slices.Clone(file)
			altered[i] ^= 1 << bit
			if err := load(altered); !errors.Is(err, want) {
				t.Errorf("bit %d of byte %d: %v", bit, i, err)
			}
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	file := stored(t, sample.encode)
	withHeaderByte := func(at int, value byte) []byte {
		changed := slices.Clone(file)
		changed[at] = value
		order.PutUint32(changed[headerSumAt:], crc32.ChecksumIEEE(changed[:headerSumAt]))
		return changed
	}
	for name, c := range map[string]struct {
		file []byte
		want error
	}{
		"empty":          {nil, ErrNotPath},
		"a table":        {[]byte("x,y\n1,2\n"), ErrNotPath},
		"newer":          {withHeaderByte(versionAt, Version+1), ErrNewer},
		"unknown kind":   {withHeaderByte(kindAt, 9), ErrNewer},
		"wrong kind":     {Reseal(OneDim, file), ErrWrongKind},
		"huge length":    {withHeaderByte(lengthAt+6, 1), ErrTruncated},
		"trailing bytes": {append(slices.Clone(file), 0), ErrTrailing},
		"missing field":  {Reseal(Graph, nil), ErrAltered},
		"extra field":    {stored(t, func(e *Encoder) { sample.encode(e); e.Int(0) }), ErrAltered},
		"huge list":      {stored(t, func(e *Encoder) { e.Ints([]int{0, 0, math.MaxInt}) }), ErrAltered},
	} {
		if err := load(c.file); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestInputAndOutputErrorsArePassedOn(t *testing.T) {
	broken := errors.New("broken")
	file := stored(t, sample.encode)
	for _, n := range []int{3, headerSize + 3} {
		r := io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(broken))
		if err := Read(r, Graph, new(record).decode); !errors.Is(err, broken) {
			t.Errorf("reading: %v", err)
		}
	}
	r, w := io.Pipe()
	r.CloseWithError(broken)
	if _, err := Write(w, Graph, sample.encode); !errors.Is(err, broken) {
		t.Errorf("writing: %v", err)
	}
}
