package loop

// An Iota in a loop is the loop's own index along an axis. The kernel is told it as an
// index operand, and those follow the arrays. Like an address, an index is a start plus
// a stride for each axis, so collapsing and tiling treat the two alike.

// addIndexes adds a placement for the index along each axis that has an Iota.
func (sp *space) addIndexes(c *compiled) {
	for _, axis := range c.iotaAxes {
		var p placement
		p.strides[axis] = 1
		sp.operands = append(sp.operands, p)
	}
}

// isArray reports whether an operand of the kernel is an array, and not an index.
func (c *compiled) isArray(operand int) bool { return operand < len(c.Operands) }
