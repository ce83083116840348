// Package changepoint decides which boundaries of a 1-D path are changes that
// are really there. The path proposes candidates; [Partition] keeps the best
// least-squares subset, [Prune] removes those that a model of the noise does not
// support, and [BestPlace] moves the rest to where they most plausibly lie.
//
// Copy-number profiles bring their own model of the noise. [Series.Find] is the
// whole procedure for a series of which nothing is known.
package changepoint
