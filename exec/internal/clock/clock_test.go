package clock_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/exec/internal/clock"
)

func TestTheClockAdvancesInSmallSteps(t *testing.T) {
	smallest := time.Hour
	for range 100 {
		start, step := clock.Now(), time.Duration(0)
		for step == 0 {
			step = clock.Now() - start
		}
		smallest = min(smallest, step)
	}
	assert.Positive(t, smallest)
	assert.Less(t, smallest, 100*time.Microsecond)
}
