package machine

import (
	"fmt"
	"slices"
	"strings"
)

// Listing is a function in assembly language, as its assembler wrote it down.
type Listing struct {
	// Lines has the instructions in order, and then the constants.
	Lines []Line
	// comments is by the index of the line that they come before.
	comments map[int][]string
}

// Line is an instruction or a constant.
type Line struct {
	Offset int // in bytes, from the start of the function
	// Text has the mark Reference where it names another line, which is at the offset Target.
	Text       string
	Target     int
	IsConstant bool
}

// Reference stands in a line's text for the target of a jump, or for a constant.
const Reference = "@"

// Add notes an instruction.
func (l *Listing) Add(offset int, text string) {
	l.Lines = append(l.Lines, Line{Offset: offset, Text: text})
}

// Comment says what the next instructions are for. A nil Listing ignores it.
func (l *Listing) Comment(text string) {
	if l == nil {
		return
	}
	if l.comments == nil {
		l.comments = map[int][]string{}
	}
	l.comments[len(l.Lines)] = append(l.comments[len(l.Lines)], text)
}

// Resolve sets the Target of the instruction that has the byte at an offset. A nil
// Listing ignores it.
func (l *Listing) Resolve(offset, target int) {
	if l == nil {
		return
	}
	next, _ := slices.BinarySearchFunc(l.Lines, offset+1, func(line Line, offset int) int { return line.Offset - offset })
	l.Lines[next-1].Target = target
}

// String gives each line after its offset in hexadecimal. The targets of jumps are
// labelled L1, L2 and so on, and the constants C1, C2.
func (l *Listing) String() string {
	var text strings.Builder
	labels := l.labels()
	for i, line := range l.Lines {
		for _, comment := range l.comments[i] {
			fmt.Fprintf(&text, "%11s; %s\n", "", comment)
		}
		label := labels[line.Offset]
		if label != "" {
			label += ":"
		}
		fmt.Fprintf(&text, "%04x  %-4s %s\n", line.Offset, label, strings.Replace(line.Text, Reference, labels[line.Target], 1))
	}
	return text.String()
}

// labels names, by their offsets, the constants and the instructions that are jumped to.
func (l *Listing) labels() map[int]string {
	isTarget := map[int]bool{}
	for _, line := range l.Lines {
		if strings.Contains(line.Text, Reference) {
			isTarget[line.Target] = true
		}
	}
	labels, jumps, constants := map[int]string{}, 0, 0
	for _, line := range l.Lines {
		if line.IsConstant {
			constants++
			labels[line.Offset] = fmt.Sprint("C", constants)
		} else if isTarget[line.Offset] {
			jumps++
			labels[line.Offset] = fmt.Sprint("L", jumps)
		}
	}
	return labels
}
