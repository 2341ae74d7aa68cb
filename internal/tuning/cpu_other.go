//go:build !amd64

package tuning

func askCPU() Caches { return Caches{} }
