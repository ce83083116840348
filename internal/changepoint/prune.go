package changepoint

// Prune joins neighbouring runs, in place, until every change between two has
// the needed support. Of neighbouring changes the weaker goes first, since its
// removal may strengthen the other. The time is linear.
func Prune[R any](runs []R, needed float64, support func(a, b R) float64, join func(a, b R) R) []R {
	goesFirst := func(left R, rest []R) bool {
		own := support(left, rest[0])
		return own < needed && (len(rest) == 1 || own <= support(rest[0], rest[1]))
	}
	// runs[:kept] is a stack in which a weak change waits for a weaker one after it.
	kept := 1
	for next := 1; next < len(runs); {
		if kept == 0 || !goesFirst(runs[kept-1], runs[next:]) {
			runs[kept] = runs[next]
			kept, next = kept+1, next+1
			continue
		}
		kept--
		runs[next] = join(runs[kept], runs[next])
		if kept > 0 { // step back, as the change that waited may now be the weakest
			kept, next = kept-1, next-1
			runs[next] = runs[kept]
		}
	}
	return runs[:kept]
}
