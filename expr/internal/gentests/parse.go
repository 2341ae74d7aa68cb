package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"regexp"
	"slices"
	"strings"
)

// function is the signature of a function or method. A receiver is its first parameter.
type function struct {
	name       string
	isMethod   bool
	typeParams []string
	params     []param
	results    []string
}

type param struct{ name, kind string }

// operation is an exported function that returns nodes, with its directives.
type operation struct {
	function
	file         string
	options      map[string]string
	bench        bool
	summary      string // the first sentence of its comment
	numpy, surge string // what NumPy and Surge call it
}

// source is what the generator knows of a package.
type source struct {
	operations []operation
	helpers    map[string]function // from the hand-written tests
}

var (
	nodeType  = regexp.MustCompile(`^(Expr\[\w+\]|Mask|Index)$`)
	optionKey = regexp.MustCompile(`^(expected|shapes|gradient|accuracy|float32Accuracy|float64Accuracy|arg\d)$`)
)

func parse(dir fs.FS) (*source, error) {
	names, err := fs.Glob(dir, "*.go")
	if err != nil {
		return nil, err
	}
	s, positions := &source{helpers: map[string]function{}}, token.NewFileSet()
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, suffix) }) {
		text, err := fs.ReadFile(dir, name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(positions, name, text, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				if err := s.add(name, f); err != nil {
					return nil, fmt.Errorf("%v: %s: %w", positions.Position(f.Pos()), f.Name, err)
				}
			}
		}
	}
	return s, nil
}

func (s *source) add(file string, decl *ast.FuncDecl) error {
	f := signature(decl)
	if strings.HasSuffix(file, "_test.go") {
		if !f.isMethod {
			s.helpers[f.name] = f
		}
		return nil
	}
	if !decl.Name.IsExported() || !slices.ContainsFunc(f.results, nodeType.MatchString) {
		return nil
	}
	op := operation{function: f, file: file, options: map[string]string{}}
	var comments []*ast.Comment
	if decl.Doc != nil {
		comments, op.summary = decl.Doc.List, new(doc.Package).Synopsis(decl.Doc.Text())
	}
	for _, comment := range comments {
		switch words := strings.Fields(comment.Text); {
		case words[0] == "//swell:bench":
			op.bench = true
		case words[0] == "//swell:numpy":
			op.numpy = strings.Join(words[1:], " ")
		case words[0] == "//swell:surge":
			op.surge = strings.Join(words[1:], " ")
		case words[0] == "//swell:test":
			for _, word := range words[1:] {
				key, value, _ := strings.Cut(word, "=")
				if !optionKey.MatchString(key) || value == "" {
					return fmt.Errorf("%q is not an option", word)
				}
				op.options[key] = value
			}
		case strings.HasPrefix(words[0], "//swell:"):
			return fmt.Errorf("%q is not a directive", words[0])
		}
	}
	if op.options["expected"] == "" {
		return errors.New("an exported operation needs a //swell:test directive with expected=")
	}
	s.operations = append(s.operations, op)
	return nil
}

func signature(decl *ast.FuncDecl) function {
	f := function{name: decl.Name.Name, isMethod: decl.Recv != nil, params: append(fields(decl.Recv), fields(decl.Type.Params)...)}
	for _, p := range fields(decl.Type.TypeParams) {
		f.typeParams = append(f.typeParams, p.name)
	}
	for _, p := range fields(decl.Type.Results) {
		f.results = append(f.results, p.kind)
	}
	return f
}

func fields(list *ast.FieldList) (params []param) {
	if list == nil {
		return nil
	}
	for _, field := range list.List {
		kind := types.ExprString(field.Type)
		if len(field.Names) == 0 {
			params = append(params, param{kind: kind})
		}
		for _, name := range field.Names {
			params = append(params, param{name.Name, kind})
		}
	}
	return params
}
