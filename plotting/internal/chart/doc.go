// Package chart holds what package plotting adds to gonum/plot and that knows
// nothing of the Fused Lasso: canvases that keep Unicode text, axes that take
// any finite range, and marks whose cost is bounded by the size of the page
// rather than the size of the data.
package chart
