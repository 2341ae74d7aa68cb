// Package lanemath writes the math functions in lane IR, once for both float types and
// for every engine. Calling one of its functions computes nothing: it appends
// instructions to the builder of its argument.
//
// # Method
//
// Most functions take the three classic steps. For e^x they are:
//
//  1. Range reduction: write x as n ln 2 + r, with n whole and |r| <= ln 2 / 2. The constant
//     ln 2 is kept as a sum of floats, as in Cody and Waite's method, so that r is accurate.
//  2. Approximation: evaluate a minimax polynomial for e^r by Horner's rule, in FMAs.
//  3. Reconstruction: multiply by 2^n.
//
// The command in ./fit computes the polynomials and the split constants, and writes them to
// constants.go. Where one float has too few digits, as in Pow, a value is a double-word sum
// high + low, built with the error-free transformations twoSum and twoProduct.
//
// Lanes cannot branch, so a choice is a select: where(mask, yes, no). If only unusual
// arguments need a branch, such as subnormals or huge angles, it is written with rarely.
// That makes it a slow path, which runs only for a vector that has such an argument.
//
// docs/accuracy.md has the error of each function.
package lanemath

//go:generate go run ./fit
