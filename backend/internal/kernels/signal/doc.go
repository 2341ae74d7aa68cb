// Package signal has the FFT and convolution, along the last axis. One signal is called a line.
// The arithmetic is in lane IR (kernels.go), so it is vector code on every engine. Complex data
// is split into an array of real parts and one of imaginary parts.
//
// # FFT
//
// The building block is Stockham's autosort FFT, in radixes up to 7, applied to all the columns of a matrix
// at once. Each butterfly then works on whole vectors, with no shuffles. Short lines are placed
// side by side as such columns. A long line uses the four-step method: view it as a near-square matrix,
// transform the columns, multiply by twiddle factors, transpose, and transform the columns again.
//
// A length with a larger prime factor uses Bluestein's algorithm, which is a convolution with a chirp.
// A real line of even length is packed into a complex one of half the length, and unpacked afterwards.
//
// # Convolution
//
// A short filter is applied directly, several taps at a time. A long one uses overlap-save: the signal
// is cut into overlapping blocks, each is convolved circularly by FFT, and the results that wrapped
// around are dropped. Two real blocks share one complex transform.
//
// The FFT, and overlap-save with it, scales a line on a slow path if it could overflow (scale.go).
package signal
