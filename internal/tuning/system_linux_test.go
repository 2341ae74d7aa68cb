package tuning

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func TestReadSysfs(t *testing.T) {
	files := fstest.MapFS{}
	assert.Zero(t, readSysfs(files))
	for i, cache := range [][3]string{
		{"1", "Data", "64K"}, {"1", "Instruction", "32K"}, {"2", "Unified", "2048K"}, {"3", "Unified", "unknown"}, {"4", "Unified", "131072K"},
	} {
		for j, name := range []string{"level", "type", "size"} {
			files[fmt.Sprintf("index%d/%s", i, name)] = &fstest.MapFile{Data: []byte(cache[j] + "\n")}
		}
	}
	assert.Equal(t, Caches{L1: 64 << 10, L2: 2 << 20}, readSysfs(files))
}
