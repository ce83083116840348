// Package general computes the exact solution path of the Fused Lasso for a
// design matrix X of full column rank. For a graph on the columns of X, with
// edges (u, v) of weight c, it minimises
//
//	1/2 sum_i w_i (y_i - x_i'b)^2 + lambda1 sum_j a_j |b_j| + lambda2 sum c |b_u - b_v|
//
// for every lambda2 at one lambda1. The weights w and a default to 1.
// [Fit] gives that path, [Lasso] the path in
// lambda1 from which it starts, and [CrossValidate] chooses both penalties.
//
// Forming X'X costs O(n p^2). After that an event costs O(k p + m) for k active
// groups and m edges, plus maximum flows where the graph has cycles, and does
// not depend on n.
//
// The method is Algorithm 3 in the supplement of H. Hoefling, "A path algorithm
// for the Fused Lasso Signal Approximator" (2010).
package general
