package tuning

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestImplausibleCaches(t *testing.T) {
	for name, c := range map[string]struct{ reported, used Caches }{
		"unknown":  {Caches{}, Reference()},
		"absurd":   {Caches{L1: 64, L2: -1, L3: 4096}, Reference()},
		"ordinary": {Caches{32 << 10, 512 << 10, 16 << 20}, Caches{32 << 10, 512 << 10, 16 << 20}},
		"small":    {Caches{16 << 10, 128 << 10, 2 << 20}, Caches{32 << 10, 256 << 10, 8 << 20}},
		"huge":     {Caches{1 << 30, 1 << 30, 1 << 30}, Caches{128 << 10, 4 << 20, 96 << 20}},
	} {
		assert.Equal(t, c.used, c.reported.plausible(), name)
	}
}

func TestReferenceHasTheMeasuredSizes(t *testing.T) {
	p := For(Reference())
	assert.Equal(t, []int{4096, 2 << 20, 48 << 20, 256 << 10, 32 << 10, 2048}, []int{
		p.Loop.StagedTile, p.Memory.PrefetchFrom, p.Memory.NonTemporalFrom, p.GEMM.BlockBytes, p.GEMM.UnpackedBytes, p.Routines.ConvolutionBlock,
	})
}

func TestDetectedLevelsGrow(t *testing.T) {
	c := detect()
	if t.Logf("%+v", c); c.L1 == 0 || c.L2 == 0 {
		t.Skip("this machine does not describe its caches")
	}
	assert.Less(t, c.L1, c.L2)
}

func BenchmarkDetect(b *testing.B) {
	for b.Loop() {
		detect()
	}
}
