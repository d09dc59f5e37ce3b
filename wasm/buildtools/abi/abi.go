// Package abi reads the module's interface from its Go source: the exports and
// imports of package wasm, and the constants and layouts that a host must know.
//
// js/instance/abi.js is generated from what it reads. Tests compare
// docs/wasm-abi.md and the wazero host with the same.
package abi

import (
	"errors"
	"go/ast"
	"go/constant"
	"go/types"
	"strings"
)

// Interface is all that a host knows of the module.
type Interface struct {
	// Imports are those of the namespace "host".
	Exports, Imports []Function
	Groups           []Group
}

// A Function is an export or an import.
type Function struct {
	Name       string
	Parameters []Parameter
	// Result is empty if there is none.
	Result Type
}

// A Parameter has the name that Go gives it.
type Parameter struct {
	Name string
	Type Type
}

// Type is what a parameter or a result is.
type Type string

// The types. To WebAssembly, a Bool and an Address are i32. Only a result is an Address.
const (
	I32     Type = "i32"
	I64     Type = "i64"
	F64     Type = "f64"
	Bool    Type = "bool"
	Address Type = "address"
)

// A Group is constants that belong together, named as in JavaScript.
type Group struct {
	Name, Comment string
	Members       []Member
}

// A Member is a whole number or a string.
type Member struct {
	Name  string
	Value constant.Value
}

// Read reads the source of the repository at root.
func Read(root string) (*Interface, error) {
	s := newSource(root)
	s.load("wasm")
	read := &Interface{
		Exports: s.functions("//go:wasmexport "),
		Imports: s.functions("//go:wasmimport host "),
		Groups:  s.groups(),
	}
	return read, errors.Join(s.problems...)
}

// Constants returns the value of each member, by a name such as "Status.SUCCESS".
func (i *Interface) Constants() map[string]constant.Value {
	values := map[string]constant.Value{}
	for _, group := range i.Groups {
		for _, member := range group.Members {
			values[group.Name+"."+member.Name] = member.Value
		}
	}
	return values
}

// IsTextAt reports whether two parameters, from the given one, are the address and length of a text.
func (f Function) IsTextAt(index int) bool {
	return index+1 < len(f.Parameters) && strings.HasSuffix(strings.ToLower(f.Parameters[index+1].Name), "length") &&
		(f.Parameters[index].Name == "address" || f.Parameters[index+1].Name == f.Parameters[index].Name+"Length")
}

// TakesVM reports whether the first parameter is a VM.
func (f Function) TakesVM() bool { return len(f.Parameters) > 0 && f.Parameters[0].Name == "vm" }

// onlyForTheBuild holds the exports that the post-link pass removes or renames.
var onlyForTheBuild = map[string]bool{"prepare_snapshot": true, "initialized": true}

// functions returns those of package wasm that have a directive.
func (s *source) functions(directive string) (found []Function) {
	for _, file := range s.files["wasm"] {
		for _, declaration := range file.Decls {
			if fn, isFunction := declaration.(*ast.FuncDecl); isFunction && fn.Doc != nil {
				for _, line := range fn.Doc.List {
					if name, has := strings.CutPrefix(strings.TrimSpace(line.Text), directive); has && !onlyForTheBuild[name] {
						found = append(found, s.function(name, s.info.Defs[fn.Name].Type().(*types.Signature)))
					}
				}
			}
		}
	}
	return found
}

func (s *source) function(name string, signature *types.Signature) Function {
	f := Function{Name: name}
	for p := range signature.Params().Variables() {
		if p.Type() == types.Typ[types.String] {
			f.Parameters = append(f.Parameters, Parameter{p.Name(), I32}, Parameter{p.Name() + "Length", I32})
		} else {
			f.Parameters = append(f.Parameters, Parameter{p.Name(), s.typeOf(name, p.Type())})
		}
	}
	if signature.Results().Len() > 0 {
		f.Result = s.typeOf(name, signature.Results().At(0).Type())
	}
	return f
}

var basicTypes = map[types.BasicKind]Type{
	types.Int32: I32, types.Uint32: I32, types.Int64: I64, types.Uint64: I64,
	types.Float64: F64, types.Bool: Bool, types.UnsafePointer: Address,
}

func (s *source) typeOf(function string, t types.Type) Type {
	if basic, isBasic := t.Underlying().(*types.Basic); isBasic && basicTypes[basic.Kind()] != "" {
		return basicTypes[basic.Kind()]
	}
	s.complain("%s: the interface has no values of type %s", function, t)
	return ""
}
