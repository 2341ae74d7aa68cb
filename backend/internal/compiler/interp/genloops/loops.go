package main

import "strings"

// loop is a function that computes a formula for each element. In its fields F, W and S stand
// for the float, the unsigned and the signed type of a width, and in the formula $x, $y and $z
// for the arguments.
type loop struct {
	Name, To, From, Formula string
	Entry                   string // its place in a table, where T is the lane type of its width, M the mask type and $w the width
}

func floats(op, formula string) loop {
	return loop{op, "F", "F", formula, "functions[T][lane." + op + "]"}
}
func words(op, formula string) loop {
	return loop{op, "W", "W", formula, "bitFunctions$w[lane." + op + "]"}
}
func test(op, from, formula string) loop {
	return loop{op, "W", from, "W(mask(" + formula + "))", "functions[M][lane." + op + "]"}
}

// forBothWidths has the loops that are written once for each width.
var forBothWidths = append([]loop{
	floats("Add", "$x + $y"), floats("Sub", "$x - $y"), floats("Mul", "$x * $y"), floats("Div", "$x / $y"),
	floats("Min", "min($x, $y)"), floats("Max", "max($x, $y)"), floats("Sqrt", "F(math.Sqrt(float64($x)))"),
	floats("Floor", "F(math.Floor(float64($x)))"), floats("Ceil", "F(math.Ceil(float64($x)))"),
	floats("Trunc", "F(math.Trunc(float64($x)))"), floats("Round", "F(math.RoundToEven(float64($x)))"),

	test("Less", "F", "$x < $y"), test("NotLess", "F", "!($x < $y)"), test("LessEq", "F", "$x <= $y"),
	test("Equal", "F", "$x == $y"), test("NotEqual", "F", "$x != $y"), test("IntGreater", "S", "$x > $y"),

	words("Store", "$x"), words("Select", "$z ^ ($y^$z)&$x"),
	words("And", "$x & $y"), words("Or", "$x | $y"), words("Xor", "$x ^ $y"),
	words("IntAdd", "$x + $y"), words("IntSub", "$x - $y"), words("MulHalves", "W(uint32($x)) * W(uint32($y))"),
	words("ShiftLeft", "W(uint64($x) << (imm & 63))"), words("ShiftRight", "W(uint64($x) >> (imm & 63))"),
}, pairs()...)

// pairs returns a loop for each two simple operations, of which the second takes the result of
// the first on its left or on its right. The conversion keeps Go from making an FMA of them.
func pairs() (loops []loop) {
	signs := [][2]string{{"Add", "+"}, {"Sub", "-"}, {"Mul", "*"}}
	for _, first := range signs {
		inner, entry := "F($x "+first[1]+" $y)", "pairs[T][pair{lane."+first[0]+", lane."
		for _, second := range signs {
			loops = append(loops, loop{first[0] + second[0], "F", "F", inner + " " + second[1] + " $z", entry + second[0] + ", false}]"})
		}
		loops = append(loops, loop{first[0] + "From", "F", "F", "$z - " + inner, entry + "Sub, true}]"})
	}
	return loops
}

var forOneWidth = []loop{
	{"fma64", "float64", "float64", "math.FMA($x, $y, $z)", "functions[lane.F64][lane.FMA]"},
	{"fma32", "float32", "float32", "roundSum(float64($x)*float64($y), float64($z))", "functions[lane.F32][lane.FMA]"},
	{"fmaShort32", "float32", "float32", "roundShortSum(float64($x)*float64($y), float64($z))", "shortFMA"},
	{"mulNormal32", "float32", "float32", "normal($x*$y, 0x1p-126)", "functions[lane.F32][lane.MulNormal]"},
	{"mulNormal64", "float64", "float64", "normal($x*$y, 0x1p-1022)", "functions[lane.F64][lane.MulNormal]"},
	{"narrow", "float32", "float64", "float32($x)", "functions[lane.F32][lane.Convert]"},
	{"widen", "float64", "float32", "float64($x)", "functions[lane.F64][lane.Convert]"},
	{"narrowMask", "int32", "int64", "int32($x)", "functions[lane.M32][lane.Convert]"},
	{"widenMask", "int64", "int32", "int64($x)", "functions[lane.M64][lane.Convert]"},
	{"intToFloat", "float64", "int64", "float64($x)", "functions[lane.F64][lane.IntToFloat]"},
	{"floatToInt", "int64", "float64", "int64($x)", "functions[lane.I64][lane.FloatToInt]"},
	{"fromInts", "int64", "int", "int64($x)", "functions[lane.I64][lane.LoadInt]"},
	{"toInts", "int", "int64", "int($x)", "functions[lane.I64][lane.StoreInt]"},
	{"fromBools", "uint32", "bool", "uint32(mask($x))", "functions[lane.M32][lane.LoadMask]"},
	{"toBools", "bool", "uint32", "$x != 0", "functions[lane.M32][lane.StoreMask]"},
}

func allLoops() (loops []loop) {
	for _, l := range forBothWidths {
		for _, bits := range []string{"32", "64"} {
			types := map[string]string{"F": "float" + bits, "W": "uint" + bits, "S": "int" + bits}
			loops = append(loops, loop{
				strings.ToLower(l.Name[:1]) + l.Name[1:] + bits, types[l.To], types[l.From],
				strings.NewReplacer("F(", types["F"]+"(", "W(", types["W"]+"(").Replace(l.Formula),
				strings.NewReplacer("[T]", "[lane.F"+bits+"]", "[M]", "[lane.M"+bits+"]", "$w", bits).Replace(l.Entry),
			})
		}
	}
	return append(loops, forOneWidth...)
}

// Args returns the arguments that the formula has.
func (l loop) Args() (args []string) {
	for _, name := range []string{"x", "y", "z"} {
		if strings.Contains(l.Formula, "$"+name) {
			args = append(args, name)
		}
	}
	return args
}

// At returns the formula for one element of the groups.
func (l loop) At(i int) string {
	index := "s[" + string(rune('0'+i)) + "]"
	return strings.NewReplacer("$x", "x"+index, "$y", "y"+index, "$z", "z"+index).Replace(l.Formula)
}

// HasAddend reports whether the loop has a third float argument. That is most often a
// constant, so the function gets a second loop, which hoists it into a register.
func (l loop) HasAddend() bool {
	return strings.Contains(l.Formula, "$z") && strings.HasPrefix(l.From, "float")
}

// WithOneAddend is At for that loop.
func (l loop) WithOneAddend(i int) string {
	l.Formula = strings.ReplaceAll(l.Formula, "$z", "zs")
	return l.At(i)
}
