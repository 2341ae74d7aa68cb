#include "textflag.h"

// func call(entry, argument uintptr)
TEXT ·call(SB), NOSPLIT|NOFRAME, $0-16
	MOVD entry+0(FP), R1
	MOVD argument+8(FP), R0
	JMP  (R1)
