// Package fusedlasso fits the Fused Lasso to the columns of a data frame. It is
// what a notebook imports: each model is one call, and its result shows itself.
//
//	fit, err := fusedlasso.Fit1D(df, "ratio")            // a sequence
//	fit, err := fusedlasso.FitGraph(df, "rate", borders) // nodes joined by edges
//	fit, err := fusedlasso.FitRegression(df, "octane")   // ordered predictors
//
// The data are anything that [frame.From] takes: a gota DataFrame, a
// [frame.Frame], a file's name, or plain slices. An empty column name stands
// for the only column of numbers.
//
// A call computes the whole exact path in lambda2 and picks a point on it from
// the data, unless [Options] say otherwise. [Fit.At] moves to another point at
// little cost. Results are frames, which go back into gota and out to CSV:
//
//	dataframe.LoadStructs(fit.Table().Structs())
//	fit.Segments().Save("segments.csv")
//
// Rows with a missing value are left out and reported in [Fit.Notes]. Results
// stay aligned with the caller's rows, which count from 0.
//
// The solvers themselves are the packages onedim, graph and general.
package fusedlasso
