package clone_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
)

// A reload that adds a field finds the instances to move by the list of subclasses.
func TestACloneKnowsItsSubclassesWhicheverHaveDied(t *testing.T) {
	const (
		family = "class Base {}\nclass Heir is Base {\nconstruct new() { _own = 1 }\nown { _own }\n}\n"
		dying  = "for (i in 1..3) {\nclass Passing is Base {}\n}\n"
	)
	for _, after := range []string{"", dying, dying + "System.gc()", dying + "System.gc()\n" + dying} {
		var output strings.Builder
		config := core.Config{
			Write:  func(text []byte) { output.Write(text) },
			Report: func(report core.Report) { t.Error(report.Message) },
		}
		original, err := core.NewVM(config)
		require.NoError(t, err)
		original.Interpret("main", []byte(family+"var heir = Heir.new()\n"+after))
		copied, err := original.Clone(config)
		require.NoError(t, err)
		original.Free()

		copied.Reload("main", []byte(strings.Replace(family, "Base {}", "Base {\nadded { _added }\n}", 1)), core.NoSlot)
		copied.Interpret("main", []byte("System.write([heir.added, heir.own])"))
		assert.Equal(t, "[null, 1]", output.String(), after)
		copied.Free()
	}
}
