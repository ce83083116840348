// Package inference asks of each boundary of a 1-D fit whether it is a real change.
//
// A boundary lies where the data happen to differ most, so a t-test across it
// finds a change in most series of pure noise. [Test] allows for that. It varies
// the step at the boundary, leaving all else in the data as it is, and repeats
// the selection to learn which steps would have put a boundary there. The p-value
// is the chance, among those, of a step as large as the one seen.
//
// It assumes that the noise is Gaussian, with a variance inverse to the weights,
// and independent unless [Options.Correlation] says otherwise. A slope, a season,
// outliers or unstated correlation all give small p-values. Each p-value is for
// one boundary, with no correction for their number, and speaks of a difference
// between the two sides, not of its exact place.
//
// The idea is that of Jewell, Fearnhead and Witten (2022),
// https://doi.org/10.1111/rssb.12501.
package inference
