package main

// A publishedTable is one of the four tables of H. Hoefling, "A Path Algorithm
// for the Fused Lasso Signal Approximator" (2010), digit for digit. Cells are
// separated by spaces, and "-" is one that the paper left empty.
type publishedTable struct {
	title              string
	cvx, componentWise string
	path               []string // for each of splitSizes; one row for the 1-D table
}

var (
	chainLengths = []int{1e2, 1e3, 1e4, 1e5, 1e6, 1e7}
	pictureSides = []int{10, 50, 100, 200}
	splitSizes   = []int{1, 2, 5, 10, 50, 100, 500, 1000, 2000, 5000, 0} // the paper's K; 0 is exact
)

var publishedChainTimes = publishedTable{
	title:         "1-D: seconds for 50 solutions, lambda2 from 0 to 1",
	cvx:           "17.1 30.2 210 3600 >18000 >18000",
	componentWise: "0.071 0.081 0.24 1.1 10 98",
	path:          []string{"0.0006 0.003 0.030 0.52 7.8 108"},
}

var publishedPictureTimes = publishedTable{
	title:         "2-D: seconds for 50 solutions, lambda2 from 0 to 0.5",
	cvx:           "36 140 1000 6800",
	componentWise: "0.062 0.61 2.2 7.7",
	path: []string{
		"0.0031 0.17 1.1 10",
		"0.0032 0.18 1.1 10",
		"0.0040 0.20 1.3 10",
		"0.0046 0.23 1.4 11",
		"0.0077 0.37 2.0 14",
		"- 0.51 3.0 18",
		"- 1.3 11 62",
		"- 1.4 21 120",
		"- 1.4 22 290",
		"- - 23 400",
		"0.0079 1.4 24 -",
	},
}

var publishedSupErrors = publishedTable{
	title:         "2-D: sup-norm error, the largest of the 50 solutions",
	cvx:           "0 0 0 0",
	componentWise: "0.30 0.80 0.73 1.0",
	path: []string{
		"0.31 0.81 0.73 1.0",
		"0.26 0.75 0.73 1.0",
		"0.22 0.74 0.73 0.90",
		"0.15 0.68 0.73 0.90",
		"0 0.44 0.22 0.52",
		"0 0.35 0.18 0.43",
		"0 0.025 0.047 0.14",
		"0 0 0.013 0.12",
		"0 0 0.00017 0.050",
		"0 0 0.00017 0.021",
		"0 0 0 -",
	},
}

var publishedRMSDs = publishedTable{
	title:         "2-D: root mean square deviation, the largest of the 50 solutions",
	cvx:           "0 0 0 0",
	componentWise: "0.056 0.066 0.041 0.030",
	path: []string{
		"0.059 0.067 0.045 0.031",
		"0.056 0.066 0.044 0.030",
		"0.041 0.059 0.042 0.029",
		"0.029 0.053 0.039 0.027",
		"<1e-5 0.035 0.027 0.020",
		"0 0.022 0.022 0.015",
		"0 0.0050 0.0059 0.0078",
		"0 <1e-5 0.00026 0.0053",
		"0 <1e-5 <1e-5 0.0028",
		"0 0 <1e-5 0.0019",
		"0 0 0 -",
	},
}
