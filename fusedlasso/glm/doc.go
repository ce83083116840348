// Package glm fits logistic and Poisson regressions under the Fused Lasso's
// penalties. For a graph on the columns of X, with edges (u, v) of weight c, it minimises
//
//	-Σ w_i loglik(y_i; intercept + x_i'b) + lambda1 Σ a_j |b_j| + lambda2 Σ c |b_u - b_v|
//
// where b is on the scale of the log odds or the log rate. [Fit] solves that at
// one pair of penalties, and [CrossValidate] chooses both.
//
// Each iteration splits the groups of equal coefficients that cannot hold
// together, takes a Newton step in the groups' values, and fuses those that meet
// on the way. It ends when the conditions of optimality hold to rounding. With k
// groups it costs O(n p + n k min(n, k)), so wide data never need X'X. It is a
// proximal Newton method (Lee, Sun and Saunders, 2014,
// https://doi.org/10.1137/130921428) with an active set.
package glm
