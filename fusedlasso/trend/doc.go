// Package trend fits joined lines or parabolas to a series, by trend filtering.
// For degree k it minimises
//
//	1/2 Σ w[i]·(y[i]-b[i])² + lambda Σ |change in the k-th derivative of b|
//
// The derivative is k! times the divided difference of k+1 neighbouring values.
// At positions 0, 1, 2, ... the penalty is thus lambda times the sum of the
// |differences of order k+1|, and degree 0 is the Fused Lasso.
//
// [Solve] gives the exact minimiser, [Fit] adds its pieces and their slopes, and
// [Choose] needs no penalty.
//
// The model is that of Kim, Koh, Boyd and Gorinevsky (2009),
// https://doi.org/10.1137/070690274, with uneven positions as in Tibshirani
// (2014), https://doi.org/10.1214/13-AOS1189.
package trend
