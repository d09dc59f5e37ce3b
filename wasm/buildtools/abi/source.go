package abi

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"
)

var sizes = types.SizesFor("gc", "wasm")

// source has the declarations of the module's packages, as they are built for WebAssembly.
// A package goes by the last part of its path.
type source struct {
	root      string
	positions *token.FileSet
	packages  map[string]*types.Package
	files     map[string][]*ast.File
	info      types.Info
	problems  []error
}

func newSource(root string) *source {
	return &source{
		root: root, positions: token.NewFileSet(),
		packages: map[string]*types.Package{}, files: map[string][]*ast.File{},
		info: types.Info{Defs: map[*ast.Ident]types.Object{}},
	}
}

func (s *source) complain(format string, args ...any) {
	s.problems = append(s.problems, fmt.Errorf(format, args...))
}

// Import implements types.Importer. The interface takes nothing from the standard library.
func (s *source) Import(importPath string) (*types.Package, error) {
	if importPath == "unsafe" {
		return types.Unsafe, nil
	}
	if folder, isOurs := strings.CutPrefix(importPath, "wrenwasm/"); isOurs {
		return s.load(folder), nil
	}
	return nil, os.ErrNotExist
}

func (s *source) load(folder string) *types.Package {
	name := path.Base(folder)
	if loaded := s.packages[name]; loaded != nil {
		if loaded.Path() != folder {
			s.complain("%s and %s have the same name", loaded.Path(), folder)
		}
		return loaded
	}
	context := build.Default
	context.GOOS, context.GOARCH, context.BuildTags = "wasip1", "wasm", []string{"sharedbreak"}
	found, err := context.ImportDir(filepath.Join(s.root, folder), 0)
	if err != nil {
		s.complain("%w", err)
	}
	for _, fileName := range found.GoFiles {
		file, err := parser.ParseFile(s.positions, filepath.Join(found.Dir, fileName), nil, parser.ParseComments)
		if err != nil {
			s.complain("%w", err)
			continue
		}
		s.files[name] = append(s.files[name], file)
	}
	// Errors are for the compiler to report. Here, each use of the standard library is one.
	config := types.Config{Importer: s, Sizes: sizes, IgnoreFuncBodies: true, Error: func(error) {}}
	s.packages[name], _ = config.Check(folder, s.positions, s.files[name], &s.info)
	return s.packages[name]
}

// find returns a declaration such as "core.Success", or nil.
func (s *source) find(qualified string) types.Object {
	packageName, name, _ := strings.Cut(qualified, ".")
	if p := s.packages[packageName]; p != nil && p.Scope().Lookup(name) != nil {
		return p.Scope().Lookup(name)
	}
	s.complain("there is no %s, which wasm/buildtools/abi/groups.go names", qualified)
	return nil
}

func (s *source) value(qualified string) constant.Value {
	if c, isConstant := s.find(qualified).(*types.Const); isConstant && c.Val().Kind() != constant.Unknown {
		return c.Val()
	}
	s.complain("%s has no constant value", qualified)
	return constant.MakeInt64(0)
}

// block returns the constants that are declared together with one, without a prefix or suffix that their names have.
func (s *source) block(qualified, affix string) (members []Member) {
	anchor := s.find(qualified)
	if anchor == nil {
		return nil
	}
	packageName := path.Base(anchor.Pkg().Path())
	for _, file := range s.files[packageName] {
		for _, declaration := range file.Decls {
			block, isBlock := declaration.(*ast.GenDecl)
			if !isBlock || anchor.Pos() < block.Pos() || anchor.Pos() >= block.End() {
				continue
			}
			for _, spec := range block.Specs {
				for _, name := range spec.(*ast.ValueSpec).Names {
					short := strings.TrimSuffix(strings.TrimPrefix(name.Name, affix), affix)
					members = append(members, Member{upperSnake(short), s.value(packageName + "." + name.Name)})
				}
			}
		}
	}
	return members
}

// offsets returns where each field of a struct is, in bytes, and then its SIZE.
func (s *source) offsets(qualified string) (members []Member) {
	declared := s.find(qualified)
	if declared == nil {
		return nil
	}
	layout := declared.Type().Underlying().(*types.Struct)
	var fields []*types.Var
	for field := range layout.Fields() {
		fields = append(fields, field)
	}
	for i, offset := range sizes.Offsetsof(fields) {
		members = append(members, Member{upperSnake(fields[i].Name()), constant.MakeInt64(offset)})
	}
	return append(members, Member{"SIZE", constant.MakeInt64(sizes.Sizeof(layout))})
}

// upperSnake turns compileError into COMPILE_ERROR.
func upperSnake(name string) string {
	var out strings.Builder
	for i, letter := range name {
		if i > 0 && unicode.IsUpper(letter) {
			out.WriteByte('_')
		}
		out.WriteRune(unicode.ToUpper(letter))
	}
	return out.String()
}
