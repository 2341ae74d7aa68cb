package neon_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/backend/internal/compiler/neon"
)

// A listing must have each instruction of its function, as an independent decoder reads it.
func TestListingsMatchTheDecoder(t *testing.T) {
	hexadecimal, plain := regexp.MustCompile(`0x\w+`), strings.NewReplacer(" ", "", ", #0]", "]")
	decimal := func(number string) string {
		n, err := strconv.ParseUint(number, 0, 64)
		require.NoError(t, err)
		return fmt.Sprint(int64(n))
	}
	for _, f := range kerneltest.Functions(t, neon.CPU) {
		for i, decoded := range append(neon.Listing(t, f.Text), "ret") {
			line := f.Listing.Lines[i]
			want := hexadecimal.ReplaceAllStringFunc(decoded, decimal)
			got := strings.Replace(line.Text, machine.Reference, fmt.Sprint(".+", line.Target-line.Offset), 1)
			if plain.Replace(want) != plain.Replace(got) || line.Offset != 4*i {
				t.Fatalf("%q at %#x is listed as %q at %#x", want, 4*i, got, line.Offset)
			}
		}
	}
}
