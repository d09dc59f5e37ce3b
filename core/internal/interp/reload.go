package interp

import (
	"slices"

	"wrenwasm/core/internal/heap"
)

// A reload compiles the whole source, and runs a body made of only some of its
// declarations (reload_plan.go). That body is ordinary code, under the usual
// limits. What it changes in the module goes into a journal (declaration.go), and
// is undone if it fails.

// IsReloading reports whether a Reload is under way. They do not nest.
func (vm *VM) IsReloading() bool { return vm.journal != 0 }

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
	deadline, isDeclared := vm.entry().deadline, map[string]int{}
	unit, errors := vm.compileWith(m, source, false, nil, func(name string) bool {
		isDeclared[name]++
		return isDeclared[name] == 1 && m.has(name) && !m.core.has(name)
	})
	p := &plan{vm: vm, module: m, unit: unit}
	if unit != nil {
		errors = p.make()
	}
	if len(errors) > 0 {
		vm.config.Host.ReportCompileErrors(m.name, errors)
		return vm.end(heap.Null, CompileError)
	}
	if unit == nil || vm.stop != running {
		return vm.end(vm.stopped())
	}

	origins := slices.Clone(m.origins)
	var u *linkedUnit
	body := heap.Fail
	if vm.withRoom(p.startJournal) != heap.Fail {
		body = vm.load(m, unit)
	}
	if body != heap.Fail {
		u = vm.Function(body.Closure().Code).unit
		u.isReload = true
	}
	result, status := vm.runBody(body)
	if status == Success {
		result, status = p.checkFinished(u)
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
	return result, status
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
		if class := vm.classOf(m, name); !vm.record(class, class) {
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
