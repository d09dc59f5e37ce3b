package interp_test

import (
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tools gives, for each tool's package, how the files of this one begin whose public names are for that tool alone.
var tools = map[string]string{
	"clone":    "copier",
	"debugger": "debugged",
	"profiler": "profiled",
	"reload":   "edit",
}

// sharedTypes are those of which a tool's comment must name each member that it uses. To name
// any other type is to name all its members and constants.
var sharedTypes = []string{"VM", "Function", "Module"}

const internal = "wrenwasm/core/internal/"

// usage is what one package says that it uses, and what it does use.
type usage struct {
	comment string
	imports []string
	// names gives the file that declares each.
	names map[string]string
}

// usageOf checks the types of the package in a folder.
func usageOf(t *testing.T, folder string) usage {
	found, err := build.ImportDir(folder, 0)
	require.NoError(t, err)
	u, positions := usage{names: map[string]string{}}, token.NewFileSet()
	var files []*ast.File
	for _, name := range found.GoFiles {
		file, err := parser.ParseFile(positions, filepath.Join(folder, name), nil, parser.ParseComments)
		require.NoError(t, err)
		files, u.comment = append(files, file), u.comment+file.Doc.Text()
	}
	for _, path := range found.Imports {
		if name, isOurs := strings.CutPrefix(path, internal); isOurs || path == "unsafe" {
			u.imports = append(u.imports, name)
		}
	}

	listing, err := exec.Command("go", "list", "-deps", "-export", "-f", "{{.ImportPath}}\n{{.Export}}", folder).Output()
	require.NoError(t, err)
	lines := strings.Split(string(listing), "\n")
	config := types.Config{Importer: importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(lines[slices.Index(lines, path)+1])
	})}
	info := types.Info{Uses: map[*ast.Ident]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{}}
	_, err = config.Check(folder, positions, files, &info)
	require.NoError(t, err)

	isInterps := func(o types.Object) bool { return o.Pkg() != nil && o.Pkg().Path() == internal+"interp" }
	add := func(name string, o types.Object) { u.names[name] = filepath.Base(positions.Position(o.Pos()).Filename) }
	for _, o := range info.Uses {
		if _, isConstant := o.(*types.Const); isConstant {
			if named, isNamed := o.Type().(*types.Named); isNamed {
				o = named.Obj()
			}
		}
		if isInterps(o) && o.Parent() == o.Pkg().Scope() && !slices.Contains(sharedTypes, o.Name()) {
			add(o.Name(), o)
		}
	}
	for _, selection := range info.Selections {
		receiver, member := selection.Recv(), selection.Obj()
		if pointer, isPointer := receiver.(*types.Pointer); isPointer {
			receiver = pointer.Elem()
		}
		switch named, _ := receiver.(*types.Named); {
		case named == nil || !isInterps(named.Obj()):
		case !slices.Contains(sharedTypes, named.Obj().Name()):
			add(named.Obj().Name(), named.Obj())
		case member.Pkg().Name() != "bytecode":
			// What a Function has from its bytecode belongs to no VM.
			add(named.Obj().Name()+"."+member.Name(), member)
		}
	}
	return u
}

func TestEachToolKeepsToTheInterfaceInItsComment(t *testing.T) {
	for tool := range tools {
		t.Run(tool, func(t *testing.T) {
			u, stated := usageOf(t, "../"+tool), map[string]bool{}
			for _, link := range regexp.MustCompile(`\[interp\.([\w.]+)\]`).FindAllStringSubmatch(u.comment, -1) {
				stated[link[1]] = true
			}
			for _, name := range slices.Sorted(maps.Keys(u.names)) {
				assert.True(t, stated[name], "%s uses interp.%s, which its comment does not name", tool, name)
				delete(stated, name)
			}
			assert.Empty(t, stated, "the comment names what %s does not use", tool)

			imports := regexp.MustCompile(`It imports ([^.]+)\.`).FindStringSubmatch(u.comment)
			require.NotNil(t, imports, "the comment does not say what it imports")
			assert.ElementsMatch(t, regexp.MustCompile(`(,|\sand)\s`).Split(imports[1], -1), u.imports)
		})
	}
}

func TestNoOtherPackageUsesWhatIsForOneTool(t *testing.T) {
	const importsInterp = `{{range .Imports}}{{if eq . "` + internal + `interp"}}{{$.Dir}}{{end}}{{end}}`
	listing, err := exec.Command("go", "list", "-f", importsInterp, "../../...").Output()
	require.NoError(t, err)
	uses := 0
	for folder := range strings.SplitSeq(strings.TrimSpace(string(listing)), "\n") {
		for name, file := range usageOf(t, folder).names {
			for tool, own := range tools {
				if strings.HasPrefix(file, own) {
					uses++
					assert.Equal(t, tool, filepath.Base(folder), "interp.%s is for %s alone", name, tool)
				}
			}
		}
	}
	assert.Positive(t, uses)
}
