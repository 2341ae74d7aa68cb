package expr_test

import (
	"runtime/debug"
	"testing"
)

// These tests compile much and keep little, so by default half their time would go to the collector.
func TestMain(m *testing.M) {
	debug.SetGCPercent(1000)
	m.Run()
}
