//go:build !linux && !darwin

package tuning

func askSystem() Caches { return Caches{} }
