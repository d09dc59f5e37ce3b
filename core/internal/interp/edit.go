package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// Edit is what a reload may do to a module. See package reload.
//
// Nothing that a script can see changes before Run, which Commit or Undo must follow.
// What the body changes goes into a journal (declaration.go).
type Edit struct {
	vm     *VM
	module *Module

	// unit is what Run was given, and linked is nil unless that could be linked.
	unit   *bytecode.Unit
	linked *linkedUnit
	// These are as Run found them: the VM's links, the module's own variables, and
	// the origin of each of the unit's.
	links, variables int
	origins          []origin
}

// EditModule lends work an Edit, in an entry that has the limits. The body runs in
// another within it, so that what follows the body is under the same ones.
func EditModule(vm *VM, m *Module, work func(*Edit) (Value, Status)) (Value, Status) {
	if !vm.begin(nil) {
		return vm.end(vm.stopped())
	}
	return vm.end(work(&Edit{vm: vm, module: m}))
}

// LoadOrForget runs the source of a module that is not loaded. If that fails, it
// forgets the module, and those that it brought in.
func LoadOrForget(vm *VM, module string, source []byte) (Value, Status) {
	links := vm.modules.links
	result, status := vm.Interpret(module, source, false, nil)
	if status != Success {
		vm.Unload(module)
		vm.unloadImportsSince(links)
	}
	return result, status
}

// Compile returns nil, and no errors, if the run has to stop.
func (e *Edit) Compile(source []byte, mayRedefine func(name string) bool) (*bytecode.Unit, []syntax.Error) {
	return e.vm.compileWith(e.module, source, false, nil, mayRedefine)
}

// Report gives errors to the host.
func (e *Edit) Report(errors []syntax.Error) {
	e.vm.config.Host.ReportCompileErrors(e.module.name, errors)
}

// Stopped returns the failure of a run that has to stop.
func (e *Edit) Stopped() (Value, Status) { return e.vm.stopped() }

// Fail returns a runtime error on a line of the body that has been run.
func (e *Edit) Fail(message string, line int32) (Value, Status) {
	e.vm.Failure = Failure{Message: message, Frames: []Frame{{e.module.name, int(line), e.unit.Body.Name}}}
	return e.vm.NewShortString(message), RuntimeError
}

// DeclarationOf describes the last that a variable has had. The kind is zero until
// one has run; the fingerprint is then that of any source that ended too soon.
func (e *Edit) DeclarationOf(name string) (kind bytecode.DeclarationKind, fingerprint uint64) {
	o := e.module.originOf(name)
	return o.kind, o.fingerprint
}

// HoldsLiteral reports whether a variable has the value of the literal that it was last declared with.
func (e *Edit) HoldsLiteral(name string) bool {
	o := e.module.originOf(name)
	value, _ := e.module.Variable(name)
	return o.kind == bytecode.DeclaresValue && o.fingerprint != 0 && e.vm.isLiteral(value, o.fingerprint)
}

// RequireRoom stops the run unless Go's heap can take so many more bytes, and reports whether to go on. It may collect.
func (e *Edit) RequireRoom(bytes int) bool {
	e.vm.requireRoom(func() bool { return heap.GoHasRoom(bytes) })
	return e.vm.stop == running
}

// ClassOf returns the class that a variable was last declared as, or Null.
func (e *Edit) ClassOf(name string) Value { return e.vm.classOf(e.module, name) }

// WasAbandoned reports whether a unit has the last source whose body ended before its last declaration.
func (e *Edit) WasAbandoned(unit *bytecode.Unit) bool { return unit.Fingerprint == e.module.abandoned }

// EachWaiting visits the declarations that a suspended or running body has yet to reach. It may collect.
func (e *Edit) EachWaiting(visit func(*bytecode.Unit, *bytecode.Declaration)) {
	vm, m := e.vm, e.module
	// A reload goes through the module's functions, garbage included, so that must not pile up.
	vm.Hasten(functionCost * len(m.functions) / 2)
	// Only a collection tells whether such a body can still go on.
	if !slices.ContainsFunc(m.functions, (*Function).isUnfinishedBody) {
		return
	}
	if !vm.Collect() {
		vm.stopWith(outOfMemory)
	}
	for _, fn := range m.functions {
		if fn.isUnfinishedBody() {
			for i := fn.unit.declared; i < len(fn.unit.Declarations); i++ {
				visit(fn.unit.Unit, &fn.unit.Declarations[i])
			}
		}
	}
}

// Foresee returns what an import would take from a module that is loaded, or else Fail. It calls the host.
func (e *Edit) Foresee(module, variable string) Value {
	vm := e.vm
	if vm.stop != running {
		return heap.Fail
	}
	resolved, ok := vm.config.Host.ResolveModule(e.module.name, module)
	if value, exists := vm.Variable(resolved, variable); vm.poll(callbackTime) && ok && exists {
		return value
	}
	return heap.Fail
}

// Run links and runs a unit's body, which assigns to some variables and redefines some classes.
func (e *Edit) Run(unit *bytecode.Unit, assigned, redefined []string) (Value, Status) {
	vm, m, body := e.vm, e.module, heap.Fail
	e.unit, e.links, e.variables, e.origins = unit, vm.modules.links, len(m.names), make([]origin, len(unit.Variables))
	for i, name := range unit.Variables {
		e.origins[i] = *m.originOf(name)
	}
	vm.begin(nil)
	if vm.withRoom(func() Value { return e.startJournal(assigned, redefined) }) != heap.Fail && vm.stop == running {
		body = vm.load(m, unit)
	}
	if body != heap.Fail {
		e.linked = vm.Function(body.Closure().Code).unit
		e.linked.isReload = true
	}
	return vm.runBody(body)
}

// startJournal lists what the body is going to assign, and keeps its classes alive.
func (e *Edit) startJournal(assigned, redefined []string) Value {
	vm, m := e.vm, e.module
	vm.journal = vm.NewList(0)
	for _, name := range assigned {
		if i, ok := m.indexes[name]; ok && !vm.record(m.box(i), vm.NewBox(*m.box(i).Field(0))) {
			return heap.Fail
		}
	}
	for _, name := range redefined {
		if class := vm.classOf(m, name); class != heap.Null && !vm.record(class, class) {
			return heap.Fail
		}
	}
	return vm.journal
}

// LastDeclared follows a Run that has succeeded. It returns the index of the declaration that ran last, or -1.
func (e *Edit) LastDeclared() int { return e.linked.declared - 1 }

// Commit keeps what Run has done, and cannot fail. lines are the StopLines of the new source.
func (e *Edit) Commit(mover Mover, lines *bytecode.LineSet) {
	e.module.reloaded, e.module.reloadedLines = e.linked.serial, lines
	e.module.hasFailed = e.module.hasFailed && e.WasAbandoned(e.unit)
	e.moveLines(mover)
	e.vm.journal = 0
}

// Undo puts the module back as Run found it, and cannot fail.
func (e *Edit) Undo() {
	vm, m := e.vm, e.module
	changes := vm.journal.List().Elements()
	for i := len(changes) - 2; i >= 0; i -= 2 {
		vm.exchange(changes[i], changes[i+1])
		vm.WorkRegardless(NameWork)
	}
	for i, name := range e.unit.Variables {
		if o := m.originOf(name); *o != e.origins[i] {
			*o = e.origins[i]
			vm.noteOrigin(m, name)
		}
	}
	vm.forgetVariables(m, e.variables, e.links)
	vm.unloadImportsSince(e.links)
	if vm.journal = 0; e.linked == nil {
		return
	}
	// The code is disowned, since a script may still resume its body.
	for _, fn := range m.functions {
		fn.unit.isRejected = fn.unit.isRejected || fn.unit.serial == e.linked.serial
	}
	if vm.debugged != nil {
		vm.debugged.debugger.Reloaded()
	}
}

// DropDeadFields follows Commit or Undo. It takes from some classes the slots that no code
// uses, as far as there is room and time. Instances may move, so it returns where kept now is.
func (e *Edit) DropDeadFields(classes []string, kept Value) Value {
	vm := e.vm
	vm.Slots = append(vm.Slots, kept)
	// A run that lacked memory has all the more reason to give some back.
	lackedMemory := vm.stop == outOfMemory
	if lackedMemory {
		vm.stop = running
	}
	if vm.dropDeadFields(e.module, classes); lackedMemory {
		vm.stopWith(outOfMemory)
	}
	kept, vm.Slots = vm.Slots[len(vm.Slots)-1], vm.Slots[:len(vm.Slots)-1]
	return kept
}

// unloadImportsSince forgets the modules that a failed reload brought in. They may
// be half made, or hold classes that are gone.
func (vm *VM) unloadImportsSince(links int) {
	for i := len(vm.modules.all) - 1; vm.modules.all[i].serial > links; i-- {
		if m := vm.modules.all[i]; m.wasImported && !m.isLibrary && !m.isUnloaded {
			vm.Unload(m.name)
		}
	}
}

// forgetVariables takes back all but a module's first variables, which are those
// that it had after so many links.
func (vm *VM) forgetVariables(m *Module, kept, links int) {
	boxes, count := m.boxes.List(), len(m.core.names)+kept
	if boxes.Len() == count {
		return
	}
	// Functions that use them may have got out, and get them in place of the module's
	// boxes. A chain of short lists cannot be refused.
	forgotten := m.boxes
	for chunk := range slices.Chunk(boxes.Elements()[count:], 200) {
		forgotten = vm.listOf(forgotten, chunk...)
	}
	for _, fn := range m.functions {
		if references := fn.Addr.Code().References.List(); fn.unit.serial > links {
			vm.SetAt(references, 0, vm.listOf(forgotten, *references.At(0)))
		}
	}
	m.ownNames()
	for _, name := range m.names[kept:] {
		delete(m.indexes, name)
		vm.chargeModule(m, -nameCost-len(name))
	}
	m.names, m.origins, boxes.Count = m.names[:kept], m.origins[:kept], uint32(count)
}

// listOf is for a few values.
func (vm *VM) listOf(first Value, rest ...Value) Value {
	list := vm.NewList(0)
	vm.Retain(list, first)
	for _, v := range rest {
		vm.Retain(list, v)
	}
	return list
}
