// Package corelib is Wren's core library, and its meta and random modules.
//
// A method that calls back into a script is written in Wren, in the folder
// wren, which textconst copies into text_generated.go. Every other
// is a primitive, listed in the file named for its class, and keeps the
// contract of [interp.Primitive]: it fails before it changes anything, and
// charges long work to the VM as it goes, so that limits hold. One that forgets
// to is still charged for its operands (cost.go). Primitives allocate on the
// VM's heap only, where the memory limit counts it.
//
// Once Work has said to stop, it keeps saying so and no script sees the result.
// Helpers therefore just cut their loops short, and may return a wrong answer
// as long as it is safe to use.
//
// Names that end in an underscore are the library's own, but scripts can call
// them, so they check their arguments like any other.
package corelib

import (
	"strings"
	"sync"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Short names for what every primitive's signature mentions.
type (
	Value = heap.Value
	VM    = interp.VM
	Args  = interp.Args
)

// method is a primitive of some class. A static one's signature starts with
// "static ".
type method struct {
	signature string
	run       func(vm *VM, a *Args) Value
}

var classes = [...]struct {
	name    string
	methods []method
}{
	{"Object", objectMethods},
	{"Class", classMethods},
	{"Bool", boolMethods},
	{"Null", nullMethods},
	{"Fn", fnMethods},
	{"Num", numMethods},
	{"Sequence", sequenceMethods},
	{"String", stringMethods},
	{"List", listMethods},
	{"Map", mapMethods},
	{"Range", rangeMethods},
	{"Random", randomMethods},
	{"Buffer", bufferMethods},
}

var (
	library     interp.Library
	libraryOnce sync.Once
)

// Library returns the library, which all VMs share.
func Library() *interp.Library {
	libraryOnce.Do(func() {
		library.Core = coreSource
		library.Modules = []*interp.OptionalModule{
			{Name: "meta", Source: metaSource},
			{Name: "random", Source: randomSource},
		}
		library.AppendNumber = AppendNumber
		for _, class := range classes {
			for _, m := range class.methods {
				signature, isStatic := strings.CutPrefix(m.signature, "static ")
				library.Primitives = append(library.Primitives,
					interp.Primitive{Class: class.name, IsStatic: isStatic, Signature: signature, Run: charged(class.name, signature, m.run)})
			}
		}
	})
	return &library
}
