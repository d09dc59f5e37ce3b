package bytecode

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// switches holds every function that switches on an Op, and says which
// operations it must have a case for. Each of them gives operations their
// behaviour. Code that needs only a fact about them asks the table.
var switches = map[string]func(Op) bool{
	"interp.dispatch":   runsInPlace,
	"interp.bitwise":    isBitwise,
	"interp.perform":    func(op Op) bool { return op.Has(Allocates) },
	"interp.declare":    func(op Op) bool { return op.Has(Declares) },
	"interp.linkMember": func(op Op) bool { return op.Has(NeedsClass) },

	"emit.instruction":     func(op Op) bool { return runsInPlace(op) && !op.IsOperator() && op != Loop },
	"emit.isBuiltInFor":    isPlainOperator,
	"emit.builtInOperator": isPlainOperator,
	"emit.bitwise":         isBitwise,
}

func runsInPlace(op Op) bool { return op == Construct || !op.Has(Declares|IsLinkedAway) }

func isPlainOperator(op Op) bool { return op.IsOperator() && !op.HasConstantOperand() }

func isBitwise(op Op) bool { return op > NotEqualK && op < Negate }

// eachSwitch visits the switches, outside tests, that have one of the names as a case.
func eachSwitch(t *testing.T, names []string, visit func(function string, cases []string)) {
	require.NoError(t, filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		require.NoError(t, err)
		function := ""
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.FuncDecl:
				function = file.Name.Name + "." + node.Name.Name
			case *ast.SwitchStmt:
				if cases := casesOf(node, names); cases != nil {
					visit(function, cases)
				}
			}
		}
		return nil
	}))
}

func casesOf(statement *ast.SwitchStmt, names []string) (cases []string) {
	for _, clause := range statement.Body.List {
		for _, value := range clause.(*ast.CaseClause).List {
			if selector, ok := value.(*ast.SelectorExpr); ok && slices.Contains(names, selector.Sel.Name) {
				if from, ok := selector.X.(*ast.Ident); ok && from.Name == "bytecode" {
					cases = append(cases, selector.Sel.Name)
				}
			}
		}
	}
	return cases
}

func TestASwitchOnAnOperationHasAllItsCases(t *testing.T) {
	names := enumeration(t, "op.go", "Move")
	var found []string
	eachSwitch(t, names, func(function string, cases []string) {
		needsCase, isListed := switches[function]
		if !isListed {
			t.Errorf("%s switches on an Op: ask the table instead, or list it in switches", function)
			return
		}
		found = append(found, function)
		for op := range OpCount {
			if name := op.Info().Name; needsCase(op) && !slices.Contains(cases, name) {
				t.Errorf("%s has no case for %s", function, name)
			} else if !needsCase(op) && slices.Contains(cases, name) {
				t.Errorf("%s has a case for %s, which the table does not send there", function, name)
			}
		}
	})
	assert.ElementsMatch(t, slices.Collect(maps.Keys(switches)), found)
}

func TestASwitchOnTheMeaningOfXHasEveryCase(t *testing.T) {
	meanings, found := enumeration(t, "table.go", "Nothing"), 0
	eachSwitch(t, meanings, func(function string, cases []string) {
		found++
		for _, meaning := range meanings {
			if !slices.Contains(cases, meaning) {
				t.Errorf("%s has no case for %s", function, meaning)
			}
		}
	})
	assert.Positive(t, found)
}
