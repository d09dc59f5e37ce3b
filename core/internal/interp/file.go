package interp

import "wrenwasm/core/internal/heap"

// InterpretFile is Interpret for a module's own source, which an import may also run. It does
// nothing if one has, and fails if that did. Otherwise its task counts as the module's Importer.
func (vm *VM) InterpretFile(moduleName string, source []byte, task *Task) (Value, Status) {
	m := vm.modules.byName[moduleName]
	if m == nil || !m.wasImported {
		return vm.interpret(moduleName, source, false, task, true)
	}
	if !vm.begin(task) {
		return vm.end(vm.stopped())
	}
	if !m.hasFailed {
		return vm.end(heap.Null, Success)
	}
	const message = "Cannot run a module whose import has failed. Unload it first."
	vm.Failure = Failure{Message: message, Frames: []Frame{{m.name, 1, "(script)"}}}
	return vm.end(vm.NewShortString(message), RuntimeError)
}

// noteFailedImports precedes the abort of a saved fiber.
func (vm *VM) noteFailedImports(f *heap.Fiber) {
	var last heap.Addr
	eachFrame(f, func(code, _ heap.Addr) bool {
		if code != last {
			if fn := vm.Function(code); fn.isBody && fn.unit.serial == fn.unit.module.serial {
				fn.unit.module.hasFailed = true
			}
		}
		last = code
		return true
	})
}
