package main

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/swell-go/swell/cmd/swell/internal/npy"
)

// array is a .npy file, or a member of a .npz file.
type array struct {
	variable string
	*source
	*npy.File
}

// archive is the variables of a .npz file, whether the formula uses them or not.
type archive struct {
	name    string
	members []string
}

func (j *job) isArray(variable string) bool { return j.arrayNames[variable] }

// openNPY names an array after its file, unless the user named it.
func (j *job) openNPY(in input) error {
	name := filepath.Base(in.path)
	if in.compression != nil && (hasExtension(name, ".gz") || hasExtension(name, ".zst")) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	if err := j.makeSeekable(in.source); err != nil {
		return err
	}
	return j.addArray(cmp.Or(in.variable, strings.TrimSuffix(name, filepath.Ext(name))), in.source)
}

func (j *job) addArray(variable string, s *source) error {
	if j.isArray(variable) {
		return fmt.Errorf("two arrays are named %q", variable)
	}
	file, err := npy.Open(s.file, s.size)
	if err != nil {
		return s.blame(err)
	}
	j.arrays, j.arrayNames[variable] = append(j.arrays, array{variable, s, file}), true
	j.warnOfConstants(s.name, "array", func(name string) bool { return name == variable })
	return nil
}

// openNPZ opens only the members that are used or kept, so the others may be of any type.
func (j *job) openNPZ(in input) error {
	if err := j.makeSeekable(in.source); err != nil {
		return err
	}
	zipped, err := zip.NewReader(in.file, in.size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // the names are never used as paths
		return in.blame(fmt.Errorf("it is cut short or damaged: %w", err))
	}
	members := slices.DeleteFunc(zipped.File, func(f *zip.File) bool { return !strings.HasSuffix(f.Name, ".npy") })
	contents := archive{name: in.name}
	for _, member := range members {
		contents.members = append(contents.members, strings.TrimSuffix(member.Name, ".npy"))
	}
	switch {
	case len(members) == 0:
		return in.blame(errors.New("this is a zip file with no .npy arrays, such as .xlsx: save the table as CSV, or unpack it"))
	case in.variable != "" && len(members) > 1:
		return fmt.Errorf("%s has %d arrays, so it cannot have one name: leave out %s=, and use its own, %s", in.name, len(members), in.variable, someOf(contents.members))
	case in.variable != "":
		contents.members[0] = in.variable
	}
	j.archives = append(j.archives, contents)
	j.warnOfConstants(in.name, "array", func(name string) bool { return !j.keep && slices.Contains(contents.members, name) })
	for i, variable := range contents.members {
		if !j.keep && !j.isVariable[variable] {
			continue
		}
		s, err := j.openMember(in.source, members[i])
		if err == nil {
			err = j.addArray(variable, s)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// openMember checks a member against its checksum. One that is not compressed is then read in place.
func (j *job) openMember(of *source, member *zip.File) (*source, error) {
	s := &source{name: member.Name + " in " + of.name}
	content, err := member.Open()
	if err != nil {
		return nil, s.blame(err)
	}
	defer func() { _ = content.Close() }()
	if member.Method != zip.Store {
		return s, j.spool(s, content)
	}
	if s.size, err = io.Copy(io.Discard, content); err != nil {
		return nil, s.blame(err)
	}
	offset, err := member.DataOffset()
	s.file = io.NewSectionReader(of.file, offset, s.size)
	return s, s.blame(err)
}
