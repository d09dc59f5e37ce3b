package gomirror

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	mirrorPath    = "wrenwasm/wasm/buildtools/gomirror"
	goruntimePath = "wrenwasm/core/internal/goruntime"
	wrongPath     = mirrorPath + "/testdata/wrong"
)

var wasmSizes = types.SizesFor("gc", "wasm")

// A source holds the mirrors and the toolchain's own packages, as they are built for the module.
type source struct {
	root     string
	packages map[string]*types.Package
	files    map[string][]*ast.File
}

func (s *source) Import(path string) (*types.Package, error) { return s.packages[path], nil }

var readSource = sync.OnceValues(func() (*source, error) {
	// go test puts its own toolchain first on the PATH.
	list := exec.Command("go", "list", "-deps", "-tags=sharedbreak", "-json=ImportPath,Root,Dir,GoFiles",
		mirrorPath, goruntimePath, wrongPath, "runtime/debug")
	list.Env, list.Stderr = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm"), os.Stderr
	listed, err := list.Output()
	if err != nil {
		return nil, err
	}
	s := &source{packages: map[string]*types.Package{"unsafe": types.Unsafe}, files: map[string][]*ast.File{}}
	config := types.Config{Importer: s, Sizes: wasmSizes, IgnoreFuncBodies: true}
	positions := token.NewFileSet()
	// A package comes after those that it imports.
	for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
		var p struct {
			ImportPath, Root, Dir string
			GoFiles               []string
		}
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		if p.ImportPath == "unsafe" {
			s.root = p.Root
			continue
		}
		for _, name := range p.GoFiles {
			file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
			if err != nil {
				return nil, err
			}
			s.files[p.ImportPath] = append(s.files[p.ImportPath], file)
		}
		if s.packages[p.ImportPath], err = config.Check(p.ImportPath, positions, s.files[p.ImportPath], nil); err != nil {
			return nil, err
		}
	}
	return s, nil
})

func mustReadSource(t *testing.T) *source {
	t.Helper()
	s, err := readSource()
	require.NoError(t, err)
	return s
}

// lookUp finds what the linker would call runtime.sbrk or runtime.(*mheap).grow, or returns nil.
func (s *source) lookUp(symbol string) types.Object {
	path, name, _ := strings.Cut(symbol, ".")
	if s.packages[path] == nil {
		return nil
	}
	name, method, isMethod := strings.Cut(name, ".")
	object := s.packages[path].Scope().Lookup(strings.Trim(name, "(*)"))
	if object != nil && isMethod {
		object, _, _ = types.LookupFieldOrMethod(object.Type(), true, object.Pkg(), method)
	}
	return object
}

// A claim is one mirror comment, or a go:linkname, whose kind is then "linkname".
type claim struct {
	subject        types.Object
	kind, argument string
}

// claims returns those of each declaration of a package.
func (s *source) claims(path string) map[types.Object][]claim {
	all := map[types.Object][]claim{}
	add := func(name *ast.Ident, groups ...*ast.CommentGroup) {
		if subject := s.packages[path].Scope().Lookup(name.Name); subject != nil {
			all[subject] = claimsIn(subject, groups)
		}
	}
	for _, file := range s.files[path] {
		var outer *ast.CommentGroup
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.GenDecl:
				outer = node.Doc
			case *ast.TypeSpec:
				add(node.Name, outer, node.Doc, node.Comment)
			case *ast.ValueSpec:
				for _, name := range node.Names {
					add(name, outer, node.Doc, node.Comment)
				}
			case *ast.FuncDecl:
				if node.Recv == nil {
					add(node.Name, node.Doc)
				}
				return false
			}
			return true
		})
	}
	return all
}

func claimsIn(subject types.Object, groups []*ast.CommentGroup) (claims []claim) {
	for _, group := range groups {
		if group == nil {
			continue
		}
		for _, comment := range group.List {
			if target, ok := strings.CutPrefix(comment.Text, "//go:linkname "+subject.Name()+" "); ok {
				claims = append(claims, claim{subject, "linkname", target})
			} else if text, ok := strings.CutPrefix(comment.Text, "//mirror:"); ok {
				kind, argument, _ := strings.Cut(text, " ")
				claims = append(claims, claim{subject, kind, argument})
			}
		}
	}
	return claims
}
