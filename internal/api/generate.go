// Package api is only the target of the command in the first line of docs/api.txt, whose
// lines never change. The generator is internal/tools/api.
package api

//go:generate go run -C ../tools/api .
