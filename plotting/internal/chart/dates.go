package chart

import (
	"math"
	"time"

	"gonum.org/v1/plot"
)

// DateTicks marks an axis of seconds since 1970 at round dates or times, in UTC.
type DateTicks struct{}

const (
	day   = 24 * time.Hour
	month = 30 * day
)

// dateSteps are the gaps between ticks of less than a year, shortest first.
var dateSteps = []time.Duration{
	time.Second, 5 * time.Second, 15 * time.Second, time.Minute, 5 * time.Minute, 15 * time.Minute,
	time.Hour, 3 * time.Hour, 12 * time.Hour, day, 2 * day, 7 * day, 14 * day, month, 2 * month, 3 * month, 6 * month,
}

// Ticks implements plot.Ticker.
func (DateTicks) Ticks(lo, hi float64) (ticks []plot.Tick) {
	const mostDates, mostTimes, farthest = 7, 5, 1e12 // seconds, some 30,000 years
	if !(-farthest < lo && lo < hi && hi < farthest) {
		return nil
	}
	first, last := time.Unix(int64(math.Floor(lo)), 0).UTC(), time.Unix(int64(math.Ceil(hi)), 0).UTC()
	add := func(t time.Time, layout string) {
		if at := float64(t.Unix()); lo <= at && at <= hi {
			ticks = append(ticks, plot.Tick{Value: at, Label: t.Format(layout)})
		}
	}
	for _, step := range dateSteps {
		if count := (hi - lo) / step.Seconds(); count > mostDates || step < day && count > mostTimes {
			continue
		}
		start, months, layout := first.Truncate(step), int(step/month), time.DateOnly
		switch {
		case months > 0:
			start, layout, step = time.Date(first.Year(), time.January, 1, 0, 0, 0, 0, time.UTC), "2006-01", 0
		case step < time.Minute:
			layout = time.DateTime
		case step < day:
			layout = "2006-01-02 15:04"
		}
		if step > 0 && step < day && -day.Seconds()/2 < lo && hi < 2*day.Seconds() { // times without a date fall on 1 January 1970
			layout = layout[len(time.DateOnly)+1:]
		}
		for t := start; !t.After(last); t = t.AddDate(0, months, 0).Add(step) {
			add(t, layout)
		}
		return ticks
	}
	for _, year := range (Ticks{About: 8, Whole: true}).Ticks(float64(first.Year()), float64(last.Year())) {
		add(time.Date(int(year.Value), time.January, 1, 0, 0, 0, 0, time.UTC), "2006")
	}
	return ticks
}
