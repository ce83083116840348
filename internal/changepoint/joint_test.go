package changepoint

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// noiseColumns has columns of standard Gaussian noise.
func noiseColumns(random *rand.Rand, columns, rows int) []Column {
	table := make([]Column, columns)
	for c := range table {
		table[c].Values = make([]float64, rows)
		for row := range rows {
			table[c].Values[row] = random.NormFloat64()
		}
	}
	return table
}

func raiseRows(column Column, from, to int, by float64) {
	for row := from; row < to; row++ {
		column.Values[row] += by
	}
}

func jointChanges(t testing.TB, columns []Column, opt JointOptions) []int {
	t.Helper()
	ends, err := Joint(t.Context(), columns, opt)
	if err != nil || ends[len(ends)-1] != len(columns[0].Values) {
		t.Fatal(ends, err)
	}
	return ends[:len(ends)-1]
}

func eachValue(change func(random *rand.Rand, v float64) float64) func(*rand.Rand, []Column) {
	return func(random *rand.Rand, table []Column) {
		for _, column := range table {
			for row, v := range column.Values {
				column.Values[row] = change(random, v)
			}
		}
	}
}

// addShared adds one series to every column, each taking its own amount.
func addShared(random *rand.Rand, table []Column, value func(row int) float64) {
	amounts := make([]float64, len(table))
	for c := range amounts {
		amounts[c] = 0.5 + random.Float64()
	}
	for row := range table[0].Values {
		v := value(row)
		for c, column := range table {
			column.Values[row] += amounts[c] * v
		}
	}
}

func addWave(random *rand.Rand, table []Column, size float64) {
	wave := 0.0
	addShared(random, table, func(int) float64 {
		wave = 0.95*wave + 0.31*size*random.NormFloat64()
		return wave
	})
}

// jointFaults spoil a table as real data do.
var jointFaults = map[string]func(*rand.Rand, []Column){
	"none":        func(*rand.Rand, []Column) {},
	"heavy tails": eachValue(func(random *rand.Rand, v float64) float64 { return v * math.Sqrt(random.ExpFloat64()) }),
	"outliers": eachValue(func(random *rand.Rand, v float64) float64 {
		if random.IntN(50) == 0 {
			return v - 20*random.Float64()
		}
		return v
	}),
	"missing values": eachValue(func(random *rand.Rand, v float64) float64 {
		if random.IntN(10) == 0 {
			return math.NaN()
		}
		return v
	}),
	"faulty rows": func(random *rand.Rand, table []Column) {
		addShared(random, table, func(int) float64 { return 8 * float64(random.IntN(200)/199) })
	},
	"row effects": func(random *rand.Rand, table []Column) {
		addShared(random, table, func(int) float64 { return 0.7 * random.NormFloat64() })
	},
	"shared waves": func(random *rand.Rand, table []Column) { addWave(random, table, 0.5) },
	"shared sine": func(random *rand.Rand, table []Column) {
		addShared(random, table, func(row int) float64 { return 0.5 * math.Sin(float64(row)/40) })
	},
	"own waves": func(random *rand.Rand, table []Column) {
		for c := range table {
			addWave(random, table[c:c+1], 0.3)
		}
	},
}

func TestJointFindsNothingInNoise(t *testing.T) {
	const trials = 8
	for name, spoil := range jointFaults {
		random, cut := rand.New(rand.NewPCG(1, 2)), 0
		for range trials {
			table := noiseColumns(random, 20, 2000)
			spoil(random, table)
			cut += min(len(jointChanges(t, table, JointOptions{})), 1)
		}
		if cut > 1 {
			t.Errorf("%s: changes in %d of %d tables", name, cut, trials)
		}
	}
}

func TestJointFindsFaintSteps(t *testing.T) {
	for _, test := range []struct {
		fault    string
		areAlike bool // every column steps the same way
		shortest int
	}{
		{"none", false, 40}, {"none", true, 40}, {"heavy tails", true, 40}, {"outliers", true, 100},
		{"missing values", true, 100}, {"faulty rows", true, 100}, {"row effects", false, 100}, {"shared waves", false, 100},
	} {
		random, matched, counted := rand.New(rand.NewPCG(3, 4)), 0, 0
		for range 5 {
			table := noiseColumns(random, 20, 2000)
			jointFaults[test.fault](random, table)
			truth := addFaintSteps(random, table, test.shortest, test.areAlike)
			found := jointChanges(t, table, JointOptions{})
			for _, row := range truth {
				if slices.ContainsFunc(found, func(f int) bool { return max(f-row, row-f) <= 5 }) {
					matched++
				}
			}
			counted += len(truth) + len(found)
		}
		if f1 := 2 * float64(matched) / float64(counted); f1 < 0.9 {
			t.Errorf("%+v: F1 is %.3f", test, f1)
		}
	}
}

// addFaintSteps moves every column by 0.4 after each one to three times shortest rows.
func addFaintSteps(random *rand.Rand, table []Column, shortest int, areAlike bool) (truth []int) {
	rows, step := len(table[0].Values), 0.0
	for row := shortest + random.IntN(2*shortest); row < rows-shortest; row += shortest + random.IntN(2*shortest) {
		truth = append(truth, row)
		for c, column := range table {
			if c == 0 || !areAlike {
				step = math.Copysign(0.4, random.NormFloat64())
			}
			raiseRows(column, row, rows, step)
		}
	}
	return truth
}

func TestJointClearChangesAreExact(t *testing.T) {
	for name, test := range map[string]struct {
		change func(table []Column)
		opt    JointOptions
		want   []int
	}{
		"in one column of many": {change: func(table []Column) { raiseRows(table[7], 100, 120, 6) }, want: []int{100, 120}},
		"three rows": {change: func(table []Column) {
			for _, column := range table {
				raiseRows(column, 200, 203, 4)
			}
		}, want: []int{200, 203}},
		"any units": {change: func(table []Column) {
			raiseRows(table[0], 100, 400, 8)
			for row := range 400 {
				table[0].Values[row] *= 1e-150
				table[1].Values[row] = 1e9*table[1].Values[row] + 1e15
			}
		}, want: []int{100}},
		"no noise, constant and empty columns": {change: func(table []Column) {
			clear(table[0].Values)
			clear(table[1].Values)
			raiseRows(table[1], 50, 400, 0.001)
			raiseRows(table[2], 0, 400, math.NaN())
		}, want: []int{50}},
		"a noisy stretch": {change: func(table []Column) {
			for row := 100; row < 160; row++ {
				table[0].Values[row] = 6*table[0].Values[row] - 50
			}
		}, want: []int{100, 160}},
		"light values": {change: func(table []Column) {
			raiseRows(table[0], 100, 110, 8)
			table[0].Weights = slices.Concat(slices.Repeat([]float64{5}, 100), slices.Repeat([]float64{0.01}, 10), slices.Repeat([]float64{5}, 290))
		}},
		"cuts": {change: func(table []Column) { raiseRows(table[0], 2, 400, 9) }, opt: JointOptions{Cuts: []int{0, 2, 2, 399, 400}}, want: []int{2, 399}},
		"ties": {
			change: func(table []Column) { raiseRows(table[0], 101, 400, 5) },
			opt:    JointOptions{IsTied: func(row int) bool { return row%10 != 0 }}, want: []int{100},
		},
	} {
		table := noiseColumns(rand.New(rand.NewPCG(5, 6)), 30, 400)
		test.change(table)
		if got := jointChanges(t, table, test.opt); !slices.Equal(got, test.want) {
			t.Errorf("%s: changes at %v, want %v", name, got, test.want)
		}
	}
}

func TestJointIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Joint(ctx, []Column{{Values: []float64{1, 2}}}, JointOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
