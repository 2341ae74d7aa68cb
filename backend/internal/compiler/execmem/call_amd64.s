#include "textflag.h"

// func call(entry, argument uintptr)
TEXT ·call(SB), NOSPLIT|NOFRAME, $0-16
	MOVQ entry+0(FP), AX
	MOVQ argument+8(FP), DI
	JMP  AX
