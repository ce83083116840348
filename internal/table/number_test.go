package table

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func checkAgainstStrconv(t *testing.T, text string) {
	t.Helper()
	want, err := strconv.ParseFloat(text, 64)
	for _, mark := range []string{".", ","} {
		got, ok := parseDecimal([]byte(strings.ReplaceAll(text, ".", mark)), mark[0])
		if ok != (err == nil || math.IsInf(want, 0)) || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q with %q: got %v, %v; strconv gives %v, %v", text, mark, got, ok, want, err)
		}
	}
}

func TestNumbersAreCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		v := random.NormFloat64() * math.Pow10(random.IntN(40)-20)
		checkAgainstStrconv(t, strconv.FormatFloat(v, "fe"[random.IntN(2)], random.IntN(22)-1, 64))
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"", "-", ".", "-0", "1.", ".5", "1e", "1e999", "9007199254740993", "18446744073709551617", "0.0000000000000000001"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Trim(text, "0123456789.eE+-") == "" && !strings.ContainsAny(text, "_,xX") {
			checkAgainstStrconv(t, text)
		}
	})
}
