package interp

import (
	"slices"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// A reload compiles the whole source, and runs a body made of only some of its
// declarations (reload_plan.go). That body is ordinary code, under the usual
// limits. What it changes in the module goes into a journal (declaration.go), and
// is undone if it fails.

// IsReloading reports whether a Reload is under way. They do not nest.
func (vm *VM) IsReloading() bool { return vm.isReloading }

// Reload gives a module the declarations of new source. A change that it refuses
// is reported as a compile error. A module that is not loaded is simply run.
func (vm *VM) Reload(moduleName string, source []byte) (Value, Status) {
	m, links := vm.modules.byName[moduleName], vm.modules.links
	if m == nil {
		result, status := vm.Interpret(moduleName, source, false, nil)
		if status != Success {
			vm.Unload(moduleName)
			vm.unloadImportsSince(links)
		}
		return result, status
	}
	// This entry has the limits. The body runs in another within it, so that what
	// follows the body is under the same ones.
	if !vm.begin(nil) {
		return vm.end(vm.stopped())
	}
	vm.isReloading = true
	p, result, status := vm.newPlan(m, source), heap.Null, CompileError
	if len(p.errors) == 0 {
		result, status = p.apply()
	}
	if vm.isReloading = false; status == CompileError {
		vm.config.Host.ReportCompileErrors(m.name, p.errors)
	}
	return vm.end(result, status)
}

func (p *plan) apply() (Value, Status) {
	vm, m, links := p.vm, p.module, p.vm.modules.links
	if p.unit == nil || vm.stop != running {
		return vm.stopped()
	}
	variables, origins := len(m.names), make([]origin, len(p.unit.Variables))
	for i, name := range p.unit.Variables {
		origins[i] = *m.originOf(name)
	}
	mover := p.newMover()
	result, status := p.run()
	if status == Success {
		mover.moveLines(m, p.linked)
	} else {
		vm.undo()
		for i, name := range p.unit.Variables {
			if o := m.originOf(name); *o != origins[i] {
				*o = origins[i]
				vm.noteOrigin(m, name)
			}
		}
		vm.forgetVariables(m, variables, links)
		vm.unloadImportsSince(links)
		p.reject()
	}
	vm.journal = 0

	// The error may be an instance that is about to move.
	vm.Slots = append(vm.Slots, result)
	// A run that lacked memory has all the more reason to give some back.
	lackedMemory := vm.stop == outOfMemory
	if lackedMemory {
		vm.stop = running
	}
	if vm.dropDeadFields(m, p.redefined); lackedMemory {
		vm.stopWith(outOfMemory)
	}
	result, vm.Slots = vm.Slots[len(vm.Slots)-1], vm.Slots[:len(vm.Slots)-1]
	return result, status
}

// run links and runs the body.
func (p *plan) run() (Value, Status) {
	vm, body := p.vm, heap.Fail
	if vm.begin(nil); vm.withRoom(p.startJournal) != heap.Fail && vm.stop == running {
		body = vm.load(p.module, p.unit)
	}
	if body != heap.Fail {
		p.linked = vm.Function(body.Closure().Code).unit
		p.linked.isReload = true
	}
	result, status := vm.runBody(body)
	if status == Success {
		result, status = p.checkFinished(p.linked)
	}
	if status == Success {
		if p.checkHeirs(p.valueOf); len(p.errors) > 0 {
			status = CompileError
		}
	}
	return result, status
}

// CheckReload is Check for source that is to be reloaded.
func (vm *VM) CheckReload(moduleName string, source []byte) ([]syntax.Error, Status) {
	m := vm.modules.byName[moduleName]
	if m == nil {
		return vm.Check(moduleName, source)
	}
	if vm.begin(nil) {
		if p := vm.newPlan(m, source); len(p.errors) > 0 {
			vm.end(heap.Null, CompileError)
			return p.errors, CompileError
		} else if p.unit != nil && vm.stop == running {
			vm.end(heap.Null, Success)
			return nil, Success
		}
	}
	vm.end(vm.stopped())
	return nil, RuntimeError
}

// reject disowns the code of a failed reload. A script may still resume its body.
func (p *plan) reject() {
	if p.linked == nil {
		return
	}
	for _, fn := range p.module.functions {
		fn.unit.isRejected = fn.unit.isRejected || fn.unit.serial == p.linked.serial
	}
	if p.vm.debugged != nil {
		p.vm.debugged.debugger.Reloaded()
	}
}

// checkFinished fails a reload whose fiber was left before its last declaration.
func (p *plan) checkFinished(u *linkedUnit) (Value, Status) {
	next := slices.Index(p.order, u.declared-1) + 1
	if next == len(p.order) {
		return heap.Null, Success
	}
	const message = "Cannot yield or suspend during a reload."
	line := int(p.unit.Declarations[p.order[next]].Line)
	p.vm.Failure = Failure{Message: message, Frames: []Frame{{p.module.name, line, p.body.Name}}}
	return p.vm.NewShortString(message), RuntimeError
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

// startJournal lists what the body is going to assign, and keeps its classes alive.
func (p *plan) startJournal() Value {
	vm, m := p.vm, p.module
	vm.journal = vm.NewList(0)
	for _, name := range p.assigned {
		if i, ok := m.indexes[name]; ok && !vm.record(m.box(i), vm.NewBox(*m.box(i).Field(0))) {
			return heap.Fail
		}
	}
	for _, name := range p.redefined {
		if class := vm.classOf(m, name); class != heap.Null && !vm.record(class, class) {
			return heap.Fail
		}
	}
	return vm.journal
}

func (vm *VM) undo() {
	changes := vm.journal.List().Elements()
	for i := len(changes) - 2; i >= 0; i -= 2 {
		vm.exchange(changes[i], changes[i+1])
		vm.workRegardless(nameWork)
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
