package wasmhost

// This host is written by hand, from the manual. These tests compare it with the module's source.

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/wasm/buildtools/abi"
)

func readInterface(t *testing.T) *abi.Interface {
	read, err := abi.Read("../../..")
	require.NoError(t, err)
	return read
}

func TestConstantsAreTheModules(t *testing.T) {
	ours := map[string]int{
		"Status.SUCCESS": int(Success), "Status.COMPILE_ERROR": int(CompileError), "Status.RUNTIME_ERROR": int(RuntimeError),
		"Status.WAITING": int(Waiting), "Status.PAUSED": int(Paused),
		"Report.COMPILE": int(CompileReport), "Report.RUNTIME": int(RuntimeReport), "Report.FRAME": int(FrameReport),
		"Report.LIMIT": int(LimitReport), "Report.HOST_ABORT": int(HostAbortReport),
		"Misuse.WRONG_STATE": int(WrongState), "Misuse.WRONG_TYPE": int(WrongType), "Misuse.OUT_OF_RANGE": int(OutOfRange),
		"Answer.NONE": answerNone, "Answer.GIVEN": answerGiven, "Answer.UNCHANGED": answerUnchanged,
		"Jit.ON": int(JITOn), "Jit.OFF": int(JITOff), "Jit.EAGER": int(JITEager),
		"Reply.ADDRESS": replyAddress, "Reply.LENGTH": replyLength, "Reply.SIZE": replySize,
		"Special.NO_SLOT": NoSlot, "Size.STANDING_BUFFER": standingBufferSize,
	}
	whole := []string{"Status", "Report", "Misuse", "Answer", "Jit", "Reply"}
	theirs := map[string]int{}
	for name, value := range readInterface(t).Constants() {
		group, _, _ := strings.Cut(name, ".")
		if _, isOurs := ours[name]; isOurs || slices.Contains(whole, group) {
			number, _ := constant.Int64Val(value)
			theirs[name] = int(number)
		}
	}
	assert.Equal(t, theirs, ours)
}

func parse(t *testing.T, path string) *ast.File {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	require.NoError(t, err)
	return file
}

// literalCalls visits the calls of methods whose first argument is a literal, which comes without quotes.
func literalCalls(root ast.Node, visit func(method, first string)) {
	for node := range ast.Preorder(root) {
		if call, isCall := node.(*ast.CallExpr); isCall && len(call.Args) > 0 {
			method, isMethod := call.Fun.(*ast.SelectorExpr)
			if first, isLiteral := call.Args[0].(*ast.BasicLit); isMethod && isLiteral {
				visit(method.Sel.Name, strings.Trim(first.Value, `"`))
			}
		}
	}
}

// An export's count of arguments is checked as it is called. An import's arguments are only places in a stack.
func TestEachImportReadsItsArgumentsAsTheyAreDeclared(t *testing.T) {
	imports := map[string]abi.Function{}
	for _, f := range readInterface(t).Imports {
		assert.NotNil(t, hostFunction(f.Name), f.Name)
		if f.TakesVM() {
			f.Parameters = f.Parameters[1:]
			imports[f.Name] = f
		}
	}
	require.ElementsMatch(t, slices.Collect(maps.Keys(imports)), slices.Collect(maps.Keys(vmImports)))

	reads := 0
	for node := range ast.Preorder(parse(t, "imports.go")) {
		entry, isEntry := node.(*ast.KeyValueExpr)
		if !isEntry {
			continue
		}
		key, isLiteral := entry.Key.(*ast.BasicLit)
		if !isLiteral {
			continue
		}
		f := imports[strings.Trim(key.Value, `"`)]
		literalCalls(entry.Value, func(method, first string) {
			index, _ := strconv.Atoi(first)
			isInText := f.IsTextAt(index) || index > 0 && f.IsTextAt(index-1)
			switch method {
			case "text":
				reads++
				assert.True(t, f.IsTextAt(index), "%s has no text at %d", f.Name, index)
			case "int":
				reads++
				assert.True(t, index < len(f.Parameters) && !isInText, "%s has no number at %d", f.Name, index)
			}
		})
	}
	assert.Greater(t, reads, len(imports))
}

func TestEachExportIsCalledForWhatItReturns(t *testing.T) {
	exports := map[string]abi.Function{}
	for _, f := range readInterface(t).Exports {
		exports[f.Name] = f
	}
	// Nil allows any result.
	results := map[string][]abi.Type{
		"Call": nil, "Try": nil, "Do": nil,
		"Int": {abi.I32, abi.Address, abi.F64}, "Bool": {abi.Bool}, "Text": {abi.Address},
	}
	host, _ := filepath.Glob("*.go")
	users, _ := filepath.Glob("../../*.go")
	calls := 0
	for _, path := range append(host, users...) {
		literalCalls(parse(t, path), func(method, name string) {
			allowed, callsExport := results[method]
			if !callsExport || !token.IsIdentifier(name) {
				return
			}
			calls++
			if assert.Contains(t, exports, name, path) && allowed != nil {
				assert.Contains(t, allowed, exports[name].Result,
					"%s: %s(%q) does not suit the export's result. Use Int, Bool, Text or Do.", path, method, name)
			}
		})
	}
	assert.Greater(t, calls, len(exports))
}
