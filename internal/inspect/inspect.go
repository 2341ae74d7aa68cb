// Package inspect has the options that let a user look inside the compiler: the
// environment variables SWELL_DUMP and SWELL_PERF_MAP. See docs/debugging.md.
package inspect

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
)

// Options says what the user has asked to see.
type Options struct {
	Graph   bool // the graph after each pass of the planner
	Lane    bool // the lane IR of each kernel
	Asm     bool // the machine code of each generated function
	PerfMap bool // a file that names generated code for profilers
}

// FromEnvironment returns the options. If a variable has a value that means nothing, it
// returns none, and an error that lists the values that do.
func FromEnvironment() (o Options, err error) {
	for word := range strings.SplitSeq(os.Getenv("SWELL_DUMP"), ",") {
		switch word = strings.TrimSpace(word); strings.ToLower(word) {
		case "", "0":
		case "1", "all":
			o.Graph, o.Lane, o.Asm = true, true, true
		case "graph":
			o.Graph = true
		case "lane":
			o.Lane = true
		case "asm":
			o.Asm = true
		default:
			return Options{}, fmt.Errorf("SWELL_DUMP has the unknown word %q: set it to 1 for everything, or to some of graph,lane,asm", word)
		}
	}
	if value := strings.TrimSpace(os.Getenv("SWELL_PERF_MAP")); value != "" {
		if o.PerfMap, err = strconv.ParseBool(value); err != nil {
			return Options{}, fmt.Errorf("SWELL_PERF_MAP is %q: set it to 1 or 0", value)
		}
	}
	return o, nil
}

// Current is FromEnvironment for the stages after the planner, which has reported any error.
func Current() Options {
	o, _ := FromEnvironment()
	return o
}

// Dump gathers the listings of one plan or one function, to be printed together.
type Dump struct{ text strings.Builder }

// Add appends a listing under a heading.
func (d *Dump) Add(heading, listing string) { fmt.Fprintf(&d.text, "== %s\n%s", heading, listing) }

var printing sync.Mutex

// Print writes the listings to standard error, with no other dump's in between.
func (d *Dump) Print() {
	if d.text.Len() == 0 {
		return
	}
	printing.Lock()
	defer printing.Unlock()
	fmt.Fprintln(os.Stderr, d.text.String())
}
