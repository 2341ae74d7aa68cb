package formula

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

type valueKind uint8

const (
	numberValue valueKind = iota // known from the text, and kept in float64 as Python keeps it
	truthValue
	noValue
	omittedValue // of a parameter that has no default, but that some calls can do without
	textValue
	tupleValue
	arrayValue
	maskValue
	conditionValue // a condition that is held as an array of 0 and 1
	indexValue
)

var kindNames = [...]string{
	numberValue: "a number", truthValue: "True or False", noValue: "None", omittedValue: "left out", textValue: "a string", tupleValue: "a tuple",
	arrayValue: "an array", maskValue: "a condition", conditionValue: "a condition", indexValue: "an array of positions",
}

// value is the result of evaluating a term.
type value[T dtype.Float] struct {
	literal
	node  expr.Node // of an array, a mask or an index
	items []value[T]
	at    int
}

func number[T dtype.Float](v float64) value[T] { return value[T]{literal: literal{number: v}} }

func truthOf[T dtype.Float](holds bool) value[T] {
	if holds {
		return value[T]{literal: literals["True"]}
	}
	return value[T]{literal: literals["False"]}
}

func array[T dtype.Float](x expr.Expr[T]) value[T] {
	return value[T]{literal: literal{kind: arrayValue}, node: x}
}

func mask[T dtype.Float](m expr.Mask) value[T] {
	return value[T]{literal: literal{kind: maskValue}, node: m}
}

func index[T dtype.Float](i expr.Index) value[T] {
	return value[T]{literal: literal{kind: indexValue}, node: i}
}

func tuple[T dtype.Float](xs ...expr.Expr[T]) value[T] {
	v := value[T]{literal: literal{kind: tupleValue}}
	for _, x := range xs {
		v.items = append(v.items, array(x))
	}
	return v
}

// isCondition reports whether NumPy would hold the value, or each item of it, as bool.
func (v value[T]) isCondition() bool {
	if v.kind == tupleValue {
		return len(v.items) > 0 && !slices.ContainsFunc(v.items, func(item value[T]) bool { return !item.isCondition() })
	}
	return v.isMask() || v.kind == conditionValue
}

// isMask reports whether the value is a condition that is not held as numbers.
func (v value[T]) isMask() bool { return v.kind == maskValue || v.kind == truthValue }

// isLiteral reports whether the value is a number, True or False that is known from the text.
func (v value[T]) isLiteral() bool { return v.kind == numberValue || v.kind == truthValue }

// The conversions below record a mistake, and return a zero value, if they cannot convert.

func (b *builder[T]) mismatch(v value[T], want string) {
	b.fail(v.at, "expected "+want+", but this is "+kindNames[v.kind])
}

// floats converts a value to an array. A condition becomes 0 or 1, and a tuple of numbers a vector.
func (b *builder[T]) floats(v value[T]) expr.Expr[T] {
	switch node := v.node.(type) {
	case expr.Expr[T]:
		return node
	case expr.Mask:
		return expr.Where(node, expr.Const[T](1), expr.Const[T](0))
	case expr.Index:
		return expr.FromIndex[T](node)
	}
	if v.kind != tupleValue {
		return expr.Const(T(b.number(v)))
	}
	numbers := make([]T, len(v.items))
	for i, item := range v.items {
		numbers[i] = T(b.number(item))
	}
	return expr.Of(numbers, len(numbers))
}

// truth converts a value to a mask, which is true wherever the value is not zero.
func (b *builder[T]) truth(v value[T]) expr.Mask {
	if m, ok := v.node.(expr.Mask); ok {
		return m
	}
	return b.floats(v).NotEqual(expr.Const[T](0))
}

func (b *builder[T]) number(v value[T]) float64 {
	if !v.isLiteral() {
		b.mismatch(v, "a number")
	}
	return v.number
}

func (b *builder[T]) whole(v value[T]) int {
	if v.kind != numberValue {
		b.mismatch(v, "a whole number")
		return 0
	}
	if v.number != math.Trunc(v.number) || math.Abs(v.number) > math.MaxInt32 {
		b.fail(v.at, "expected a whole number below 2**31")
		return 0
	}
	return int(v.number)
}

// wholes converts an integer, or a tuple of them, to a list. It returns nil for None.
func (b *builder[T]) wholes(v value[T]) (list []int) {
	switch {
	case v.kind == noValue:
		return nil
	case v.kind != tupleValue:
		return []int{b.whole(v)}
	case len(v.items) == 0:
		b.fail(v.at, "expected a whole number, but this tuple is empty")
	}
	for _, item := range v.items {
		list = append(list, b.whole(item))
	}
	return list
}
