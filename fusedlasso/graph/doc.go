// Package graph solves the Fused Lasso Signal Approximator on any graph:
//
//	minimise  1/2 Σ w_i (y_i - b_i)² + λ1 Σ w_i |b_i| + λ2 Σ c_e |b_u - b_v|
//
// over b, where e = (u, v) runs over the edges. [Fit] follows the solution
// through every λ2, by section 3 of H. Hoefling, "A Path Algorithm for the Fused
// Lasso Signal Approximator" (2010), https://doi.org/10.1198/jcgs.2010.09208.
// [Solve] finds it at one λ2, for graphs too large
// for a path. Both are exact. The solution at any λ1 is the one at λ1 = 0,
// soft-thresholded, unless there are [Options.L1Weights].
package graph
