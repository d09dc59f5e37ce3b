package core

import "wrenwasm/core/internal/codegen"

// JIT says which Wren code is compiled to WebAssembly.
type JIT uint8

// The modes.
const (
	// JITOn compiles functions and loops once they are hot.
	JITOn JIT = iota
	JITOff
	// JITEager compiles everything when it first runs.
	JITEager
)

// CodeHost instantiates generated WebAssembly over the VM's memory, as
// docs/wasm-abi.md describes. Only a VM that is itself WebAssembly can have one.
type CodeHost = codegen.Host

func (vm *VM) attachGenerator() {
	if c := &vm.config; c.CodeHost != nil && c.JIT != JITOff {
		vm.generator = codegen.Attach(vm.machine, codegen.Options{
			Host: c.CodeHost, ID: c.ID, Eager: c.JIT == JITEager, Threshold: c.HotThreshold,
		})
	}
}

// CodeCall runs a routine for generated code, which is its only caller.
func (vm *VM) CodeCall(routine, args uint32) uint64 { return vm.generator.Call(routine, args) }
