package interp

// TaskTrace returns where a suspended task is, innermost frame first.
func (vm *VM) TaskTrace(task *Task) []Frame { return vm.trace(task.fiber.Fiber(), LimitExceeded) }

// IsTrying reports whether a script would catch an error in the running fiber.
func (vm *VM) IsTrying() bool { return vm.Fiber != 0 && vm.isTried(vm.Fiber) }

// Methods returns the signatures that a class's instances answer to.
func (vm *VM) Methods(class Value) (signatures []string) {
	id := class.Class().ID
	for symbol := range uint32(vm.symbols.start + len(vm.symbols.signatures)) {
		if vm.Lookup(id, symbol) != 0 {
			signatures = append(signatures, vm.symbols.signature(symbol))
		}
	}
	return signatures
}

// BytesSource returns the string whose bytes a value stands for, if it is what String's getter bytes gives.
func (vm *VM) BytesSource(v Value) (Value, bool) {
	class, _ := vm.modules.core.Variable("StringByteSequence")
	if vm.ClassOf(v) != class {
		return v, false
	}
	return *v.Field(0), v.Field(0).IsString()
}
