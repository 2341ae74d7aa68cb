package main

func Example() {
	main()
	// Output:
	// squared:
	// ⎡  42   630   126⎤
	// ⎢  63   840   203⎥
	// ⎣ 144  1650   490⎦
	//
	// centred:
	// ⎡ -1  -20    7⎤
	// ⎢  0  -10    7⎥
	// ⎣  1   30    7⎦
}
