// Package plotting draws fits, paths and copy-number profiles with gonum/plot.
//
// Each function returns a [Figure], which shows itself as the last expression
// of a notebook cell, saves as PNG, SVG or PDF, and exposes its plots. An
// [Explorer] adds sliders for the two penalties.
//
// Figures stay small and quick at any size of data: dense clouds of points are
// drawn as one image, in which every outlier still shows. A figure that leaves
// anything out, or that shows an approximate path, says so under its panels.
package plotting
