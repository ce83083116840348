// Package fusedlasso fits the Fused Lasso to the columns of a data frame. It is
// what a notebook imports: each model is one call, and its result shows itself.
//
//	fit, err := fusedlasso.Fit1D(df, "ratio")            // a sequence
//	fit, err := fusedlasso.FitGraph(df, "rate", borders) // nodes joined by edges
//	fit, err := fusedlasso.FitRegression(df, "octane")   // ordered predictors
//
// [FitFactor] fuses the levels of a factor, [Cluster] gathers values, [FitJoint]
// finds the changes that columns share, and [Denoise] cleans a picture.
//
// The data are anything that [frame.From] takes: a gota DataFrame, a
// [frame.Frame], a file's name, or plain slices. An empty column name stands
// for the only column of numbers.
//
// Given the penalties in [Options], a call returns the exact minimiser. Given
// none, it returns what the data support, and its summary says how that was
// chosen. [Fit.At] moves to other penalties. Results are frames, which go back into gota and out to CSV:
//
//	dataframe.LoadStructs(fit.Table().Structs())
//	fit.Segments().Save("segments.csv")
//
// Rows with a missing value are left out and reported in [Fit.Notes]. Results
// stay aligned with the caller's rows, which count from 0.
//
// The solvers themselves are the packages onedim, graph, general, trend and glm.
// The method is that of Hoefling (2010), https://doi.org/10.1198/jcgs.2010.09208.
package fusedlasso
