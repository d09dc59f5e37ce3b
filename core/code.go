package core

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
type CodeHost interface {
	// LoadCode returns false if the host refuses to compile at run time.
	LoadCode(module []byte) bool
	// EnterCode calls the export "enter" of the first module.
	EnterCode()
	// ReleaseCode drops all the modules.
	ReleaseCode()
}

type generator interface {
	Call(routine, args uint32) uint64
}

func (vm *VM) attachGenerator() {}

// CodeCall runs a routine for generated code, which is its only caller.
func (vm *VM) CodeCall(routine, args uint32) uint64 { return vm.generator.Call(routine, args) }
