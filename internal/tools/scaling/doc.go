// Package scaling has no code but its tests. They check that the engine's work grows in
// proportion to the size of a graph, from parsing a formula to running it.
package scaling
