package cgh

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
	"github.com/fusepath/fusepath/internal/table"
)

// unnamed is the name of a sample that neither its table nor its file names.
const unnamed = "sample"

// ReadProbes reads any of the things that [Fit] takes, and does not segment them.
// The samples of several results may be joined and given to Fit.
func ReadProbes(ctx context.Context, data any, opt Options) (*Result, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	profiles, notes, err := load(ctx, data, opt)
	if err != nil {
		return nil, err
	}
	result := &Result{Notes: notes}
	for _, p := range profiles {
		result.Samples = append(result.Samples, Sample{Profile: p})
	}
	return result, nil
}

// load returns the profiles in any of the things that Fit takes.
func load(ctx context.Context, data any, opt Options) (profiles []Profile, notes []string, err error) {
	if v := reflect.ValueOf(data); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return nil, nil, errors.New("the data are nil")
	}
	switch data := data.(type) {
	case Profile:
		return checked(data)
	case []Profile:
		return checked(data...)
	case *Result:
		for _, sample := range data.Samples {
			profiles = append(profiles, sample.Profile)
		}
		return checked(profiles...)
	case string:
		source, err := table.Open(data, table.Options(opt.Read))
		if err != nil {
			return nil, nil, err
		}
		opt.Name = cmp.Or(opt.Name, sampleName(data))
		return loadTable(ctx, source, opt)
	case io.Reader:
		name := "input"
		if file, ok := data.(interface{ Name() string }); ok {
			name, opt.Name = file.Name(), cmp.Or(opt.Name, sampleName(file.Name()))
		}
		source, err := table.NewReader(data, name, table.Options(opt.Read))
		if err != nil {
			return nil, nil, err
		}
		return loadTable(ctx, source, opt)
	}
	f, err := frame.From(data)
	if err != nil {
		return nil, nil, err
	}
	profiles, notes, err = readProfiles(ctx, newFrameRows(f), opt)
	return profiles, append(f.Notes(), notes...), err
}

func loadTable(ctx context.Context, source *table.Reader, opt Options) ([]Profile, []string, error) {
	defer source.Close()
	profiles, notes, err := readProfiles(ctx, source, opt)
	for i, note := range notes {
		notes[i] = source.Name() + ": " + note
	}
	return profiles, append(source.Notes(), notes...), err
}

func checked(profiles ...Profile) ([]Profile, []string, error) {
	if !slices.ContainsFunc(profiles, func(p Profile) bool { return p.Probes() > 0 }) {
		return nil, nil, errors.New("there are no probes")
	}
	for _, p := range profiles {
		if err := p.validate(); err != nil {
			return nil, nil, err
		}
	}
	return profiles, nil, nil
}

// sampleName is a file's name without its folder and its extensions, such as .cnr.gz.
func sampleName(path string) string {
	if path == "-" {
		return unnamed
	}
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSpace(strings.TrimSuffix(name, filepath.Ext(name)))
}
