package formula

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
)

// builder evaluates terms into nodes.
type builder[T dtype.Float] struct {
	failure
	scope     map[string]value[T]
	functions map[string]function[T]
}

// assign returns the value of each target of a statement.
func (b *builder[T]) assign(s statement) []value[T] {
	v := b.evaluate(s.value)
	values := []value[T]{v}
	if len(s.targets) > 1 || v.kind == tupleValue && slices.ContainsFunc(v.items, func(item value[T]) bool { return item.node != nil }) {
		values = v.items
	}
	if len(values) != len(s.targets) {
		b.fail(v.at, fmt.Sprintf("this has %d results, and needs as many names before an =, with commas", max(1, len(values))))
		return nil
	}
	for i := range values {
		if values[i].at = v.at; !s.bare {
			b.scope[s.targets[i].text] = values[i]
		}
	}
	return values
}

func (b *builder[T]) output(v value[T], name string) expr.Node {
	if v.isCondition() {
		m := b.truth(v)
		graph.Set(&m, twin(m))
		return m
	}
	if i, ok := v.node.(expr.Index); ok {
		graph.Set(&i, twin(i))
		return i
	}
	return b.floats(v).Named(name)
}

// twin returns a copy of a node. Bindings tell outputs apart by their nodes, so two outputs with
// the same value need one each.
func twin(x expr.Node) *graph.Node { return new(*graph.Of(x)) }

func (b *builder[T]) evaluate(t *term) value[T] {
	if b.mistake != nil {
		return value[T]{}
	}
	args := make([]value[T], len(t.args))
	for i, arg := range t.args {
		args[i] = b.evaluate(arg)
	}
	v := value[T]{literal: t.literal}
	switch t.kind {
	case literalTerm:
	case variableTerm:
		var ok bool
		if v, ok = b.scope[t.text]; !ok {
			b.fail(t.at, "there is no variable "+spelled(t.text)+suggestion(t.text, maps.Keys(b.scope)))
		}
	case tupleTerm:
		v.kind, v.items = tupleValue, args
	case unaryTerm:
		v = b.unary(t.token, args[0])
	case chainTerm:
		v = b.chain(t.between, args)
	case callTerm:
		v = b.call(t, args)
	}
	return b.checked(v, t.at)
}

// checked turns an error in the nodes of v, such as a shape mismatch, into a mistake at a
// position in the text.
func (b *builder[T]) checked(v value[T], at int) value[T] {
	for _, item := range append(slices.Clip(v.items), v) {
		if item.node == nil {
			continue
		}
		// The error's Go file and line point into this package, so leave them out.
		if err, built := item.node.Err(), (*graph.Error)(nil); errors.As(err, &built) {
			b.fail(at, built.What+": "+built.Cause.Error())
		} else if err != nil {
			b.fail(at, err.Error())
		}
	}
	v.at = at
	return v
}

func (b *builder[T]) unary(op token, x value[T]) value[T] {
	switch {
	case op.text == "~" && x.isCondition():
		return mask[T](b.truth(x).Not())
	case op.text == "~":
		b.fail(op.at, "~ negates a condition, as in ~(x > 0)")
	case x.kind == maskValue:
		b.fail(op.at, "a condition has no sign; write ~ to negate it")
	case op.text == "+" && x.isLiteral():
		return number[T](x.number)
	case op.text == "+" && x.kind == conditionValue:
		return array(b.floats(x))
	case op.text == "+":
		return x
	case x.isLiteral():
		return number[T](-x.number)
	}
	return array(b.floats(x).Neg())
}

// operators has the function that each operator stands for.
var operators = map[string]string{
	"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "mod", "**": "power", "@": "matmul",
	"<": "less", "<=": "less_equal", ">": "greater", ">=": "greater_equal", "==": "equal", "!=": "not_equal",
	"&": "logical_and", "|": "logical_or", "^": "logical_xor",
}

// relations has the operators that give True or False for two literals.
var relations = map[string]func(x, y float64) bool{
	"<": func(x, y float64) bool { return x < y }, "<=": func(x, y float64) bool { return x <= y },
	">": func(x, y float64) bool { return x > y }, ">=": func(x, y float64) bool { return x >= y },
	"==": func(x, y float64) bool { return x == y }, "!=": func(x, y float64) bool { return x != y },
	"&": func(x, y float64) bool { return x*y != 0 }, "|": func(x, y float64) bool { return x+y != 0 },
	"^": func(x, y float64) bool { return x != y },
}

// chain applies operators from the left. But a < b < c is a < b and b < c, as in Python.
func (b *builder[T]) chain(ops []token, args []value[T]) value[T] {
	result := args[0]
	for i, op := range ops {
		if i > 0 && op.is(levels[0]...) {
			result = mask[T](b.truth(result).And(b.truth(b.binary(op, args[i], args[i+1]))))
		} else {
			result = b.binary(op, result, args[i+1])
		}
		result = b.checked(result, op.at)
	}
	return result
}

func (b *builder[T]) binary(op token, x, y value[T]) value[T] {
	switch {
	case !op.is("&", "|", "^") || x.isCondition() && y.isCondition():
	case op.text == "^":
		b.fail(op.at, "^ is the exclusive or of two conditions; write ** for a power")
	default:
		b.fail(op.at, fmt.Sprintf("%[1]s joins conditions, and binds tighter than a comparison: write (a < b) %[1]s (c < d)", op.text))
	}
	if x.isLiteral() && y.isLiteral() { // Python's own operator, in which True is the number 1
		if holds, ok := relations[op.text]; ok {
			return truthOf[T](holds(x.number, y.number))
		}
		x.kind, y.kind = numberValue, numberValue
	}
	return b.functions[operators[op.text]].apply(b, []value[T]{x, y})
}
