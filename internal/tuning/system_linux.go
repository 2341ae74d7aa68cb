package tuning

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func askSystem() Caches { return readSysfs(os.DirFS("/sys/devices/system/cpu/cpu0/cache")) }

// readSysfs reads a folder that has one subfolder for each cache. It skips what it cannot read.
func readSysfs(caches fs.FS) (c Caches) {
	folders, _ := fs.Glob(caches, "index*") // which fails only for a bad pattern
	for _, folder := range folders {
		read := func(name string) string {
			text, _ := fs.ReadFile(caches, path.Join(folder, name))
			return strings.TrimSpace(string(text))
		}
		level, badLevel := strconv.Atoi(read("level"))
		kibibytes, badSize := strconv.ParseUint(strings.TrimSuffix(read("size"), "K"), 10, 32)
		if badLevel == nil && badSize == nil && read("type") != "Instruction" {
			c.set(level, kibibytes<<10)
		}
	}
	return c
}
