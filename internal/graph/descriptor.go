package graph

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/swell-go/swell/dtype"
)

// descriptor is all that the engine knows of an operation without knowing which one it is.
// Other packages ask for these properties, so that none has to guess at an operation that
// it has never heard of.
type descriptor struct {
	name    string // in errors and pictures
	savedAs string // in graph files, if name will not do

	// operands has a letter for each argument: f for floats, all of one type; c for those that
	// are a Const; m for a mask; n for floats or an index. A + repeats a lone letter.
	operands string
	ints     int   // how many integers the caller gives in Ints, or AnyCount
	attrs    Attrs // the other attributes that it has
	// resolvesInts says that the rule puts all that Ints means into the shape, Axes and Map.
	// Then Sum(-1) and Sum(1) of a matrix are one node to the planner.
	resolvesInts bool

	// results is how many there are, if more than one. Each is a node of its own, which
	// differs from its siblings in Part, and has its own type and shape.
	results int
	gives   dtype.DType       // the type of the result, unless that is the last argument's
	rule    func(*Node) error // sets the shape, and may set the type; or says why it cannot

	couples  Coupling
	combines Op  // of a reduction: the element-wise operation that joins two terms
	cost     int // roughly, in vector instructions

	internal bool // package expr does not offer it, and no graph file may hold it
	kind     Kind // that of the table which the row is in
}

// AnyCount is the number of integers or arguments of an operation that takes a list.
const AnyCount = -1

// Coupling says which elements of its arguments an operation brings together. Along any
// other axis an array can be cut into parts that are computed apart, as a stream does.
type Coupling uint8

// The couplings. The zero value says nothing, so such an operation cannot be streamed.
const (
	NoAxes          Coupling = iota + 1
	GivenAxes                // the node's Axes
	LastAxis                 // it works on each line of a batch
	LastTwoAxes              // it works on each matrix of a batch
	InnerAxes                // the last of the first argument, and the one before that of the second
	ByMap                    // it moves elements as its Map says
	ByInverseMap             // it puts them where a view with its Map would look
	ByRowMajorOrder          // it keeps their order, in another shape
	ByDefinition             // it is a composite
)

type table map[Op]descriptor

var ops [NumOps]descriptor

// init gathers the tables. Each gives its rows what follows from their kind.
func init() {
	for _, t := range []struct {
		rows   table
		common descriptor
	}{
		{leafOps, descriptor{kind: Leaf, couples: NoAxes}},
		{elementwiseOps, descriptor{kind: Elementwise, couples: NoAxes, rule: broadcastRule}},
		{reductionOps, descriptor{kind: Reduction, couples: GivenAxes}},
		{viewOps, descriptor{kind: View, resolvesInts: true}},
		{compositeOps, descriptor{kind: Composite, couples: ByDefinition}},
		{routineOps, descriptor{kind: Routine}},
		{interleaveOps, descriptor{kind: Interleave, couples: NoAxes}},
		{transferOps, descriptor{kind: Transfer, couples: NoAxes}},
	} {
		for op, d := range t.rows {
			d.kind, d.couples, d.resolvesInts = t.common.kind, cmp.Or(d.couples, t.common.couples), d.resolvesInts || t.common.resolvesInts
			if d.rule == nil {
				d.rule = t.common.rule
			}
			ops[op] = d
		}
	}
}

// String returns the name of the operation in errors and pictures.
func (op Op) String() string {
	if ops[op].name == "" {
		return "Op(" + strconv.Itoa(int(op)) + ")"
	}
	return ops[op].name
}

// SavedAs returns the name of the operation in graph files.
func (op Op) SavedAs() string { return cmp.Or(ops[op].savedAs, ops[op].name) }

// Kind returns the kind of the operation, or 0 if it has no descriptor.
func (op Op) Kind() Kind { return ops[op].kind }

// IsPublic reports whether package expr offers the operation.
func (op Op) IsPublic() bool { return op.Kind() != 0 && !ops[op].internal }

// HasShapeRule reports whether New can build the operation.
func (op Op) HasShapeRule() bool { return ops[op].rule != nil }

// Operands returns a letter for the type of each argument: see descriptor.
func (op Op) Operands() string { return ops[op].operands }

// Arity returns the number of arguments, or AnyCount.
func (op Op) Arity() int {
	if strings.HasSuffix(ops[op].operands, "+") {
		return AnyCount
	}
	return len(ops[op].operands)
}

// Ints returns how many integers a caller gives, or AnyCount.
func (op Op) Ints() int { return ops[op].ints }

// ResolvesInts reports whether a node's Ints add nothing to its shape and its other attributes.
func (op Op) ResolvesInts() bool { return ops[op].resolvesInts }

// Attrs returns the attributes that a node of the operation may have.
func (op Op) Attrs() Attrs {
	attrs := ops[op].attrs
	if op.Ints() != 0 {
		attrs |= HasInts
	}
	if op.Results() > 1 {
		attrs |= HasPart
	}
	return attrs
}

// Results returns how many results the operation has.
func (op Op) Results() int { return max(ops[op].results, 1) }

// Gives returns the type of the result, or 0 if that follows from the arguments.
func (op Op) Gives() dtype.DType { return ops[op].gives }

// Couples returns which elements of its arguments the operation brings together.
func (op Op) Couples() Coupling { return ops[op].couples }

// Combines returns the element-wise operation with which a reduction joins two terms.
func (op Op) Combines() Op { return ops[op].combines }

// Cost estimates the work for one vector, in simple instructions.
func (op Op) Cost() int { return ops[op].cost }
