package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// compileAllowance lets even a full VM compile the short script that empties it.
const compileAllowance = 256 << 10

// compileHooks holds what the compiler calls back. They are made once, since
// closures would be a good part of the cost of a short source.
type compileHooks struct {
	// module is the one being compiled for. No callback can start another compilation in this VM.
	module                 *Module
	isDefined, mayRedefine func(name string) bool
	hasStack, mayContinue  func(int) bool
}

func (vm *VM) hooks() *compileHooks {
	h := &vm.compileHooks
	if h.isDefined == nil {
		h.isDefined = func(name string) bool { return h.module.has(name) }
		h.mayRedefine = func(name string) bool { return h.module.mayRedefine(name) }
		h.hasStack, h.mayContinue = vm.hasStack, vm.mayCompileOn
	}
	return h
}

// compile returns nil, and no errors, if the run has to stop.
func (vm *VM) compile(m *Module, source []byte, isExpression bool) (*bytecode.Unit, []syntax.Error) {
	return vm.compileWith(m, source, isExpression, nil, vm.hooks().mayRedefine)
}

func (vm *VM) compileWith(m *Module, source []byte, isExpression bool, frame *syntax.Frame, mayRedefine func(string) bool) (*bytecode.Unit, []syntax.Error) {
	defer vm.endChore(Compiling, vm.beginChore())
	const setUpWork = 8192
	vm.Work(setUpWork)
	// Decoding a source may copy it, before the compiler first asks to go on.
	if vm.requireRoom(func() bool { return heap.GoHasRoom(2 * len(source)) }); vm.stop != running {
		return nil, nil
	}
	h := vm.hooks()
	h.module = m
	unit, errors := compiler.Compile(source, compiler.Options{
		IsDefined:     h.isDefined,
		MayRedefine:   mayRedefine,
		VariableCount: len(m.core.names) + len(m.names),
		Expression:    isExpression,
		Frame:         frame,
		IsSkipped:     frame != nil || vm.isInMeta(),
		HasStack:      h.hasStack,
		Continue:      h.mayContinue,
	})
	h.module = nil
	return unit, errors
}

// mayCompileOn is told the bytes that the compiler holds. By the next call, it may have as much again.
func (vm *VM) mayCompileOn(bytes int) bool {
	vm.requireRoom(func() bool { return bytes-compileAllowance <= max(vm.Room(), 0) && heap.GoHasRoom(bytes) })
	return vm.mayWorkOn()
}
