// Package general computes the exact solution path of the Fused Lasso for a
// design matrix X. For a graph on the columns of X, with edges (u, v) of weight c,
// it minimises
//
//	1/2 sum_i w_i (y_i - x_i'b)^2 + lambda1 sum_j a_j |b_j| + lambda2 sum c |b_u - b_v|
//
// for every lambda2 at one lambda1. The weights w and a default to 1. [Fit] gives
// that path, [Lasso] the path in lambda1 from which it starts, and [CrossValidate]
// chooses both penalties. X must have full column rank, or else be given a ridge.
//
// With n rows and p <= n columns, forming X'X costs O(n p^2), and an event at most
// O(p^2). With p > n, X'X is never formed: the start costs O(n^2 p), and an event
// at most O(n p). Where the graph has cycles, an event also takes maximum flows.
//
// The method is Algorithm 3 in the supplement of H. Hoefling, "A path algorithm
// for the Fused Lasso Signal Approximator" (2010), doi:10.1198/jcgs.2010.09208.
package general
