// Api lists every exported name of the public packages in docs/api.txt. A test compares that
// with the code, so that no promise is made or broken by accident.
package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/doc"
	"go/parser"
	"go/printer"
	"go/token"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const root, listing = "../../..", "docs/api.txt"

func main() {
	text, err := list(root)
	if err == nil {
		err = os.WriteFile(filepath.Join(root, listing), text, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func list(root string) ([]byte, error) {
	text := bytes.NewBufferString("# The public API. Lines may be added, but none changed. Made by go generate ./internal/api.\n")
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || !entry.IsDir() || path == ".":
			return err
		case slices.Contains([]string{"internal", "testdata", "examples", "bench", "cmd"}, entry.Name()) || entry.Name()[0] == '.':
			return fs.SkipDir
		}
		lines, err := declarations(filepath.Join(root, path))
		for _, line := range lines {
			fmt.Fprintf(text, "%s: %s\n", path, line)
		}
		return err
	})
	return text.Bytes(), err
}

// declarations returns a line for each exported name in a folder, on any platform.
func declarations(folder string) (lines []string, err error) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil || len(paths) == 0 {
		return nil, err
	}
	set := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(set, path, nil, 0)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	p, err := doc.NewFromFiles(set, files, folder)
	if err != nil {
		return nil, err
	}

	values, functions := slices.Concat(p.Consts, p.Vars), p.Funcs
	for _, t := range p.Types {
		values, functions = slices.Concat(values, t.Consts, t.Vars), slices.Concat(functions, t.Funcs, t.Methods)
		lines = append(lines, typeLines(t.Decl.Specs[0].(*ast.TypeSpec))...)
	}
	for _, v := range values {
		for _, name := range v.Names {
			lines = append(lines, v.Decl.Tok.String()+" "+name)
		}
	}
	for _, f := range functions {
		lines = append(lines, source(f.Decl))
	}
	slices.Sort(lines)
	return lines, nil
}

// typeLines gives each field of a struct a line of its own.
func typeLines(spec *ast.TypeSpec) (lines []string) {
	if s, ok := spec.Type.(*ast.StructType); ok {
		for _, field := range s.Fields.List {
			if field.Names == nil {
				lines = append(lines, fmt.Sprintf("type %s struct, embedding %s", spec.Name, source(field.Type)))
			}
			for _, name := range field.Names {
				lines = append(lines, fmt.Sprintf("type %s struct, %s %s", spec.Name, name, source(field.Type)))
			}
		}
		spec.Type = ast.NewIdent("struct")
	}
	return append(lines, "type "+source(spec))
}

func source(node ast.Node) string {
	var text strings.Builder
	_ = printer.Fprint(&text, token.NewFileSet(), node) // a Builder does not fail
	return strings.Join(strings.Fields(strings.ReplaceAll(text.String(), "// contains filtered or unexported methods", "sealed")), " ")
}
