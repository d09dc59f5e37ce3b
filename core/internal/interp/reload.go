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
	if !vm.begin(nil) {
		return vm.end(vm.stopped())
	}
	vm.isReloading = true
	defer func() { vm.isReloading = false }()
	deadline, p := vm.entry().deadline, vm.newPlan(m, source)
	if len(p.errors) > 0 {
		vm.isReloading = false
		vm.config.Host.ReportCompileErrors(m.name, p.errors)
		return vm.end(heap.Null, CompileError)
	}
	if p.unit == nil || vm.stop != running {
		return vm.end(vm.stopped())
	}

	origins := slices.Clone(m.origins)
	var u *linkedUnit
	body := heap.Fail
	if vm.withRoom(p.startJournal) != heap.Fail {
		body = vm.load(m, p.unit)
	}
	if body != heap.Fail {
		u = vm.Function(body.Closure().Code).unit
		u.isReload = true
	}
	result, status := vm.runBody(body)
	if status == Success {
		result, status = p.checkFinished(u)
	}
	if status == Success {
		if p.checkHeirs(p.valueOf); len(p.errors) > 0 {
			status = CompileError
		}
	}
	if status != Success {
		vm.undo()
		clear(m.origins[copy(m.origins, origins):])
		vm.forgetVariables(m, len(origins), links)
		vm.unloadImportsSince(links)
		vm.reject(u)
	}
	// The error may be an instance that is about to move.
	vm.Slots = append(vm.Slots, result)
	vm.dropRetiredFields(m, deadline)
	result, vm.Slots = vm.Slots[len(vm.Slots)-1], vm.Slots[:len(vm.Slots)-1]
	if status == CompileError {
		vm.config.Host.ReportCompileErrors(m.name, p.errors)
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

// reject disowns the unit of a failed reload, which may be nil. A script may still resume its body.
func (vm *VM) reject(u *linkedUnit) {
	if u == nil {
		return
	}
	if u.isRejected = true; vm.debugger != nil {
		vm.placeBreakpoints()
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
	for _, m := range slices.Clone(vm.modules.all) {
		if m.serial > links && m.wasImported && !m.isLibrary {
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
	}
	vm.journal = 0
}

// forgetVariables takes back all but a module's first variables, which are those
// that it had after so many links.
func (vm *VM) forgetVariables(m *module, kept, links int) {
	forgotten := vm.NewList(0)
	boxes, count := m.boxes.List(), len(m.core.names)+kept
	for _, box := range boxes.Elements()[count:] {
		if !vm.Retain(forgotten, box) {
			return
		}
	}
	// Functions that use them may have got out.
	for _, fn := range vm.functions.all {
		if fn != nil && fn.unit != nil && fn.unit.serial > links && !vm.Retain(fn.Addr.Code().References, forgotten) {
			return
		}
	}
	m.ownNames()
	for _, name := range m.names[kept:] {
		delete(m.indexes, name)
		vm.chargeModule(m, -nameCost-len(name))
	}
	m.names, m.origins, boxes.Count = m.names[:kept], m.origins[:kept], uint32(count)
}
