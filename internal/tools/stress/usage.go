package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
)

// maxMappings is far below the 65,530 that Linux allows a process.
const maxMappings = 5000

// usage is what the process takes of the system.
type usage struct{ megabytes, mappings int }

func measure() usage {
	read := func(name string) []byte {
		text, err := os.ReadFile("/proc/self/" + name)
		if err != nil {
			log.Fatal(err)
		}
		return text
	}
	var mapped, resident int
	if _, err := fmt.Sscan(string(read("statm")), &mapped, &resident); err != nil {
		log.Fatal(err)
	}
	return usage{resident / (1 << 20 / os.Getpagesize()), bytes.Count(read("maps"), []byte{'\n'})}
}

func (u usage) max(v usage) usage {
	return usage{max(u.megabytes, v.megabytes), max(u.mappings, v.mappings)}
}

func (u usage) report(when string, maxMegabytes int) error {
	fmt.Printf("%5d MB resident and %5d mappings, %s\n", u.megabytes, u.mappings, when)
	if u.megabytes > maxMegabytes || u.mappings > maxMappings {
		return fmt.Errorf("over %d MB or %d mappings, %s", maxMegabytes, maxMappings, when)
	}
	return nil
}
