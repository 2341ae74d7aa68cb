package sysmem

import (
	"os"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestCheckTakesWhatIsInUseFromEachRlimit(t *testing.T) {
	const mb = 1 << 20
	for field, resource := range map[string]int{"VmSize": unix.RLIMIT_AS, "VmData": unix.RLIMIT_DATA} {
		t.Run(field, func(t *testing.T) {
			status, err := os.ReadFile("/proc/self/status")
			require.NoError(t, err)
			kB, err := strconv.ParseUint(string(regexp.MustCompile(field + `:\s*(\d+)`).FindSubmatch(status)[1]), 10, 64)
			require.NoError(t, err)
			var old unix.Rlimit
			require.NoError(t, unix.Getrlimit(resource, &old))
			require.NoError(t, unix.Setrlimit(resource, &unix.Rlimit{Cur: kB<<10 + 800*mb, Max: old.Max}))
			defer func() { require.NoError(t, unix.Setrlimit(resource, &old)) }()
			require.NoError(t, Check(400*mb))

			taken, err := unix.Mmap(-1, 0, 450*mb, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
			require.NoError(t, err)
			defer func() { require.NoError(t, unix.Munmap(taken)) }()
			var shortage *ShortageError
			require.ErrorAs(t, Check(400*mb), &shortage)
			assert.Less(t, shortage.Limit, 350.0*mb)
		})
	}
}

func TestCheckRefusesMoreThanTheMachineHas(t *testing.T) {
	assert.ErrorContains(t, Check(1e15), "needs 1000000000000000 bytes of memory")
}
