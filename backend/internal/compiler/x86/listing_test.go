package x86_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/arch/x86/x86asm"

	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/backend/internal/compiler/x86"
)

// A listing must have each instruction of its function, as an independent decoder reads it.
func TestListingsMatchTheDecoder(t *testing.T) {
	for _, cpu := range []*machine.CPU{x86.AVX2, x86.AVX512} {
		for _, f := range kerneltest.Functions(t, cpu) {
			pc := 0
			for _, line := range f.Listing.Lines {
				if line.IsConstant {
					break
				}
				code := f.Text[pc:]
				if line.Text == "vzeroupper" {
					code = code[:3] // or the decoder takes the next byte for a ModRM
				}
				inst, err := x86asm.Decode(code, 64)
				require.NoError(t, err)
				want, got := write(inst, pc+inst.Len), strings.Replace(line.Text, machine.Reference, fmt.Sprint(line.Target), 1)
				if want != got || line.Offset != pc {
					t.Fatalf("%q at %#x is listed as %q at %#x", want, pc, got, line.Offset)
				}
				pc += inst.Len
			}
			require.EqualValues(t, 0xC3, f.Text[pc-1], "the listing goes on to the return")
		}
	}
}

var vectorName = regexp.MustCompile(`^([xyz])(\d)`)

// write gives a decoded instruction in the syntax of a listing, with offsets for labels.
func write(inst x86asm.Inst, end int) string {
	name := strings.ToLower(inst.Op.String())
	var operands []string
	for i, arg := range inst.Args {
		switch arg := arg.(type) {
		case x86asm.Rel:
			operands = append(operands, fmt.Sprint(end+int(arg)))
		case x86asm.Imm:
			if name[0] == 'v' {
				arg = x86asm.Imm(uint8(arg))
			}
			operands = append(operands, fmt.Sprint(int64(arg)))
		case x86asm.Mem:
			operands = append(operands, "["+address(arg, end)+"]")
		case x86asm.Reg:
			register := vectorName.ReplaceAllString(strings.ToLower(arg.String()), "${1}mm$2")
			switch isWriteMask := i == 1 && name[0] == 'v' && register[0] == 'k'; {
			case !isWriteMask:
				operands = append(operands, register)
			case inst.Zeroing:
				operands[0] += "{" + register + "}{z}"
			case register != "k0":
				operands[0] += "{" + register + "}"
			}
		}
	}
	if inst.Op == x86asm.NOP || len(operands) == 0 {
		return name
	}
	return name + " " + strings.Join(operands, ", ")
}

func address(m x86asm.Mem, end int) string {
	text, displacement := m.Base.String(), int(int32(m.Disp))
	if m.Base == 0 { // how the decoder gives RIP in a vector instruction
		return fmt.Sprint(end + displacement)
	}
	if m.Index != 0 {
		text += fmt.Sprintf("+%v*%d", m.Index, m.Scale)
	}
	if displacement != 0 {
		text += fmt.Sprintf("%+d", displacement)
	}
	return strings.ToLower(text)
}
