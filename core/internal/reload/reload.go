// Package reload gives a loaded module the declarations of new source.
//
// A reload compiles the whole source, and runs a body made of only some of its
// declarations (plan.go). That body is ordinary code, under the usual limits. If it
// succeeds, old code that is still in the source takes its new lines (lines.go). If
// not, the module is as it was. Its report says what differs from the source that was
// last loaded, and what became of that (report.go).
//
// This package decides: what runs, in which order, what is refused and where code has
// moved. It changes only bytecode that is not linked yet, or copies of what is. It
// stores into no object, variable or class. The VM does that, and keeps the journal
// that undoes it.
//
// # Interface
//
// It acts on the VM through the [interp.Edit] that [interp.EditModule] lends it, or
// [interp.LoadOrForget] if there is no module yet, and gets an [interp.Status]. The
// VM calls it as an [interp.Mover]. It charges for its own work with [interp.VM.Work]
// and [interp.VM.WorkRegardless], by [interp.InstrWork] and [interp.NameWork]. The
// rest changes nothing:
//
//   - Modules: [interp.VM.Module], [interp.Module.Name], [interp.Module.IsLibrary],
//     [interp.Module.HasOwn], [interp.Module.Variable].
//   - [interp.VM.Check], [interp.VM.IsStopping], [interp.VM.IsForeignClass].
//
// It imports bytecode, heap, interp, notice and syntax.
package reload

import (
	"slices"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/syntax"
)

// Reloader serves one VM. Its zero value is ready.
type Reloader struct{ isUnderWay bool }

// IsUnderWay reports whether a Reload is. They do not nest.
func (r *Reloader) IsUnderWay() bool { return r.isUnderWay }

// Reload gives a module the declarations of new source. A change that it refuses
// is reported as a compile error. A module that is not loaded is simply run.
// The report is nil unless it succeeds.
func (r *Reloader) Reload(vm *interp.VM, module string, source []byte, takesConstants bool) (result heap.Value, status interp.Status, report Report) {
	if m := vm.Module(module); m == nil {
		result, status = interp.LoadOrForget(vm, module, source)
		report = report.with(loaded, 1, module)
	} else {
		result, status = interp.EditModule(vm, m, func(edit *interp.Edit) (heap.Value, interp.Status) {
			r.isUnderWay = true
			p, result, status := newPlan(vm, m, edit, source, takesConstants), heap.Null, interp.CompileError
			if len(p.errors) == 0 {
				result, status = p.apply()
			}
			if r.isUnderWay, report = false, p.report; status == interp.CompileError {
				edit.Report(p.errors)
			}
			return result, status
		})
	}
	if status != interp.Success {
		report = nil
	}
	return result, status, report
}

// Check returns the errors that Reload would report before it ran anything.
func Check(vm *interp.VM, module string, source []byte) (errors []syntax.Error, status interp.Status) {
	m := vm.Module(module)
	if m == nil {
		return vm.Check(module, source)
	}
	_, status = interp.EditModule(vm, m, func(edit *interp.Edit) (heap.Value, interp.Status) {
		p := newPlan(vm, m, edit, source, false)
		if errors = p.errors; len(errors) > 0 {
			return heap.Null, interp.CompileError
		} else if !p.isReady() {
			return edit.Stopped()
		}
		return heap.Null, interp.Success
	})
	return errors, status
}

func (p *plan) isReady() bool { return p.unit != nil && !p.vm.IsStopping() }

func (p *plan) apply() (heap.Value, interp.Status) {
	if !p.isReady() {
		return p.edit.Stopped()
	}
	comparison := p.compare()
	if comparison == nil {
		return p.edit.Stopped()
	}
	mover := p.newMover()
	result, status := p.edit.Run(p.unit, p.assigned, p.redefined)
	if status == interp.Success {
		result, status = p.checkFinished()
	}
	if status == interp.Success {
		if p.checkHeirs(p.valueOf); len(p.errors) > 0 {
			status = interp.CompileError
		}
	}
	if status == interp.Success {
		p.edit.Commit(mover, p.source.Body.StopLines)
		comparison.keep()
	} else {
		p.edit.Undo()
	}
	return p.edit.DropDeadFields(p.redefined, result), status
}

// checkFinished fails a reload whose fiber was left before its last declaration.
func (p *plan) checkFinished() (heap.Value, interp.Status) {
	next := slices.Index(p.order, p.edit.LastDeclared()) + 1
	if next == len(p.order) {
		return heap.Null, interp.Success
	}
	return p.edit.Fail("Cannot yield or suspend during a reload.", p.unit.Declarations[p.order[next]].Line)
}
