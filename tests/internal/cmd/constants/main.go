// Command constants prints, as a JSON object, the whole-number constants of the packages under core/internal that it
// is given by name. It runs in the project's root. Enumerations and constants with a type of their own are left out.
package main

import (
	"encoding/json"
	"go/ast"
	"go/build"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"strings"
)

const module = "wrenwasm/"

// loader checks the project's packages as they are built for WebAssembly.
type loader struct {
	files    *token.FileSet
	packages map[string]*types.Package
	syntax   map[string][]*ast.File
	info     types.Info
}

// Import implements types.Importer. Of the standard library, only unsafe matters to a size.
func (l *loader) Import(path string) (*types.Package, error) {
	folder, isOurs := strings.CutPrefix(path, module)
	switch {
	case path == "unsafe":
		return types.Unsafe, nil
	case !isOurs:
		return nil, os.ErrNotExist
	case l.packages[path] != nil:
		return l.packages[path], nil
	}
	context := build.Default
	context.GOOS, context.GOARCH, context.BuildTags = "wasip1", "wasm", []string{"sharedbreak"}
	found, err := context.ImportDir(folder, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range found.GoFiles {
		file, err := parser.ParseFile(l.files, filepath.Join(folder, name), nil, 0)
		if err != nil {
			log.Fatal(err)
		}
		l.syntax[path] = append(l.syntax[path], file)
	}
	config := types.Config{Importer: l, Sizes: types.SizesFor("gc", "wasm"), Error: func(error) {}}
	l.packages[path], _ = config.Check(path, l.files, l.syntax[path], &l.info)
	return l.packages[path], nil
}

func usesIota(node ast.Node) bool {
	for n := range ast.Preorder(node) {
		if name, ok := n.(*ast.Ident); ok && name.Name == "iota" {
			return true
		}
	}
	return false
}

// visitConstants includes those declared inside functions.
func (l *loader) visitConstants(file *ast.File, visit func(*types.Const)) {
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) > 0 && !usesIota(spec) {
			for _, name := range spec.Names {
				if c, ok := l.info.Defs[name].(*types.Const); ok && name.Name != "_" {
					visit(c)
				}
			}
		}
	}
}

func main() {
	l := &loader{files: token.NewFileSet(), packages: map[string]*types.Package{}, syntax: map[string][]*ast.File{}}
	l.info.Defs = map[*ast.Ident]types.Object{}
	values := map[string]int64{}
	for _, name := range os.Args[1:] {
		path := module + "core/internal/" + name
		if _, err := l.Import(path); err != nil {
			log.Fatal(err)
		}
		for _, file := range l.syntax[path] {
			l.visitConstants(file, func(c *types.Const) {
				_, isPlain := c.Type().(*types.Basic)
				if isPlain && c.Val().Kind() == constant.Int {
					if value, fits := constant.Int64Val(c.Val()); fits {
						values[name+"."+c.Name()] = value
					}
				}
			})
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(values); err != nil {
		log.Fatal(err)
	}
}
