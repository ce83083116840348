package chart

import (
	"strings"
	"testing"
	"time"
)

func TestDateTicksAreRound(t *testing.T) {
	start := time.Date(2023, time.November, 20, 10, 30, 0, 0, time.UTC)
	for span, want := range map[time.Duration]string{
		12 * time.Second: "2023-11-20 10:30:00, 2023-11-20 10:30:05, 2023-11-20 10:30:10",
		9 * time.Hour:    "2023-11-20 12:00, 2023-11-20 15:00, 2023-11-20 18:00",
		3 * day:          "2023-11-21, 2023-11-22, 2023-11-23",
		300 * day:        "2024-01, 2024-03, 2024-05, 2024-07, 2024-09",
		9000 * day:       "2025, 2030, 2035, 2040, 2045",
	} {
		var labels []string
		for _, tick := range (DateTicks{}).Ticks(float64(start.Unix()), float64(start.Add(span).Unix())) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, ", "); got != want {
			t.Errorf("over %v: got %s, want %s", span, got, want)
		}
	}
}
