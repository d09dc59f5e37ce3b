package interp

import (
	"bytes"

	"wrenwasm/core/internal/heap"
)

// The controls are the primitives that need the machine's state. These are the
// numbers of those that generated code does itself.
const (
	FiberCall uint32 = iota
	FiberCallValue
	FiberTry
	FiberTryValue
	FiberYield
	FiberYieldValue
	FiberTransfer
	FiberTransferValue
	FiberAbort
	FiberNew
)

// RunControl runs a control for the instruction at PC.
func (vm *VM) RunControl(number uint32, args heap.Addr) Value {
	vm.Fuel -= PrimitiveCost
	return controls[number].Run(vm, (*Args)(args.Pointer()))
}

var controls []Primitive

// The controls refer to the table that holds them, by way of the interpreter.
func init() {
	controls = []Primitive{
		{"Fiber", false, "call()", func(vm *VM, a *Args) Value { return vm.startFiber(a[0].Addr(), heap.Null, "call") }},
		{"Fiber", false, "call(_)", func(vm *VM, a *Args) Value { return vm.startFiber(a[0].Addr(), a[1], "call") }},
		{"Fiber", false, "try()", func(vm *VM, a *Args) Value { return vm.startFiber(a[0].Addr(), heap.Null, "try") }},
		{"Fiber", false, "try(_)", func(vm *VM, a *Args) Value { return vm.startFiber(a[0].Addr(), a[1], "try") }},
		{"Fiber", true, "yield()", func(vm *VM, _ *Args) Value { return vm.yield(heap.Null) }},
		{"Fiber", true, "yield(_)", func(vm *VM, a *Args) Value { return vm.yield(a[1]) }},
		{"Fiber", false, "transfer()", func(vm *VM, a *Args) Value { return vm.startFiber(a[0].Addr(), heap.Null, "transfer to") }},
		{"Fiber", false, "transfer(_)", func(vm *VM, a *Args) Value { return vm.startFiber(a[0].Addr(), a[1], "transfer to") }},
		{"Fiber", true, "abort(_)", fiberAbort},
		{"Fiber", true, "new(_)", fiberNew},

		{"Fn", true, "new(_)", fnNew},
		{"Fiber", false, "isDone", func(_ *VM, a *Args) Value { return heap.Bool(a[0].Addr().Fiber().PC == 0) }},
		{"Fiber", false, "error", func(_ *VM, a *Args) Value { return a[0].Addr().Fiber().Error }},
		{"Fiber", true, "current", fiberCurrent},
		{"Fn", false, "arity", func(_ *VM, a *Args) Value { return heap.Int(int(a[0].Closure().Code.Code().Arity)) }},
		{"System", true, "clock", func(vm *VM, _ *Args) Value { return heap.Num(vm.config.Host.Now() / 1000) }},

		{"System", true, "writeString_(_)", systemWriteString},

		{"Fiber", false, "transferError(_)", fiberTransferError},
		{"Fiber", true, "suspend()", fiberSuspend},
		{"System", true, "gc()", systemGC},
		{"Meta", true, "compile_(_,_,_)", metaCompile},
		{"Meta", true, "getModuleVariables_(_)", metaModuleVariables},
	}
}

func fnNew(vm *VM, args *Args) Value {
	if !args[1].IsFn() {
		return vm.Error("Argument must be a function.")
	}
	return args[1]
}

func systemWriteString(vm *VM, args *Args) Value {
	text := args[1]
	if !text.IsString() {
		return vm.Error("Argument must be a string.")
	}
	output := text.Bytes()
	if !vm.WritesPastNul {
		// The reference hands its host a C string, so output ends at a NUL.
		output = vm.beforeNul(output)
	}
	if !vm.Work(0) {
		return heap.Fail
	}
	vm.hold(true)
	vm.config.Host.Write(output)
	if !vm.release() {
		return heap.Fail
	}
	return text
}

func (vm *VM) beforeNul(text []byte) []byte {
	const step = 1 << 16
	for start := 0; start < len(text); start += step {
		part := text[start:min(start+step, len(text))]
		if i := bytes.IndexByte(part, 0); i >= 0 {
			return text[:start+i]
		}
		if !vm.Work(len(part)) {
			break
		}
	}
	return text
}

func systemGC(vm *VM, _ *Args) Value {
	vm.save(false)
	if !vm.Collect() || !vm.mayContinue() {
		return heap.Fail
	}
	return heap.Null
}
