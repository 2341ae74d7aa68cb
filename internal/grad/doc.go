// Package grad does reverse-mode automatic differentiation, from graph to graph.
//
// It first finds the nodes that lie on a path from an input to the output. Then it visits
// those in reverse topological order, and keeps for each its adjoint: the gradient of the
// output in that node. A rule is a vector-Jacobian product (VJP). It takes a node and its
// adjoint, and returns a contribution to the adjoint of each argument. Contributions are summed
// along the axes that the argument was broadcast along, and added up where it has several users.
//
// The rules are in three tables. Most element-wise operations give only a derivative, which
// the adjoint is multiplied by (elementwise.go). Those whose derivative alone could overflow
// apply it factor by factor (factored.go). All others have a whole VJP (rules.go). A
// composite with no rule is differentiated through its definition, and any view by inverting
// its index map.
//
// The chain rule multiplies by graph.Chain, in which an exact zero beats an infinity or a NaN.
// So the branch that a Where did not take cannot spoil a gradient.
//
// The result is an ordinary graph. It fuses with the forward computation, shares its values
// through CSE, and can be differentiated again.
package grad
