package main

import (
	"slices"
	"testing"

	"github.com/klauspost/cpuid/v2"
	"github.com/stretchr/testify/assert"
)

func TestBetterKernel(t *testing.T) {
	features := []cpuid.FeatureID{cpuid.AVX2, cpuid.FMA3, cpuid.AVX512F, cpuid.AVX512VL, cpuid.AVX512BW, cpuid.AVX512DQ}
	first := func(n int) func(...cpuid.FeatureID) bool {
		return func(ids ...cpuid.FeatureID) bool {
			return !slices.ContainsFunc(ids, func(id cpuid.FeatureID) bool { return !slices.Contains(features[:n], id) })
		}
	}
	const fallback = "OpenBLAS 0.3.21 (kernel Prescott)"
	assert.Equal(t, "SkylakeX", betterKernel(fallback, first(6)))
	assert.Equal(t, "Haswell", betterKernel(fallback, first(3)))
	assert.Empty(t, betterKernel(fallback, first(0)))
	assert.Empty(t, betterKernel("OpenBLAS 0.3.21 (kernel Cooperlake)", first(6)))
}
