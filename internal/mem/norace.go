//go:build !race

package mem

// RaceEnabled says whether the program is built with the race detector.
const RaceEnabled = false

// RaceAccess does nothing without the race detector.
func RaceAccess(Addr, int, bool) {}
