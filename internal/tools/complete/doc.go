// Package complete has the test that walks every operation and names each piece that it
// lacks. docs/extending.md says how to supply them.
package complete
