// Package clone makes one VM a copy of another.
//
// A clone has a copy of the live heap (heap/copy.go) and of the tables that lead
// into it. It shares what no VM changes: compiled units, and names. Generated code
// holds addresses and is left behind, but the profiles that it was made from are not.
//
// No address in the clone leads into the original's heap, and a script of the original
// sees no change. This package runs no Wren code, calls no Host, and writes only to
// the clone. Tools are not copied, nor are their traps.
//
// # Interface
//
// It copies the heap with [interp.VM.StartCopy], from [interp.VM.Heap], and ends with
// [interp.VM.Sweep] and [interp.VM.Room]. An [interp.Copier] copies the VM's own tables.
// It then rewrites the clone's code: [interp.VM.Functions], [interp.Function.Addr],
// [interp.Function.ResetFrameSize], [interp.VM.InitialHeat], [interp.Megamorphic] and
// [interp.Unpredictable].
//
// It imports bytecode, heap and interp.
package clone

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Copy makes a VM from interp.NewEmpty a clone of an idle one, and reports whether that
// fitted. If not, the VM can only be freed, and has no foreign objects to finalize.
// The host visits its roots, and then takes what it holds weakly.
func Copy(vm, original *interp.VM, visitRoots, takeRest func(*heap.Walk)) bool {
	w, copier := vm.StartCopy(original.Heap), interp.Copier{To: vm, From: original}
	if w == nil {
		return false
	}
	copier.VisitRoots(w)
	if visitRoots(w); !w.FinishCopy() || !heap.GoHasRoom(copier.Cost()) {
		return false
	}
	copier.CopyTables(w)
	for _, fn := range vm.Functions() {
		if fn != nil {
			relink(fn, w, vm.InitialHeat())
		}
	}
	foreigns := copier.CopyForeigns(w)
	takeRest(w)
	if vm.Sweep(); vm.Room() < 0 {
		return false
	}
	copier.AdoptForeigns(foreigns)
	return true
}

// changes says which operations relink has more to do for than clear their flags. Most have not.
var changes = func() (changes [256]bool) {
	for op := range bytecode.OpCount {
		x := op.Info().X
		changes[op] = holdsAddress(x) || x == bytecode.LoopLength || op.Has(bytecode.IsEntry) || op == bytecode.LoadConst
		changes[op|bytecode.Trap] = true
	}
	return changes
}()

// holdsAddress reports whether linking has made an address of X.
func holdsAddress(x bytecode.Meaning) bool {
	switch x {
	case bytecode.VariableIndex, bytecode.StaticIndex, bytecode.FunctionIndex:
		return true
	case bytecode.Nothing, bytecode.JumpOffset, bytecode.LoopLength, bytecode.Capacity, bytecode.FieldIndex, bytecode.CaptureIndex,
		bytecode.StringIndex, bytecode.SignatureIndex, bytecode.ClassIndex, bytecode.MethodIndex, bytecode.DeclarationIndex:
	}
	return false
}

// relink updates the addresses that linking put in a copied function, and takes
// out what the original's tier has added. All that they lead to is in References.
func relink(fn *interp.Function, w *heap.Walk, heat int32) {
	header := fn.Addr.Code()
	header.Heat, header.Start.C, header.Start.D = heat, 0, 0
	fn.ResetFrameSize()
	for pc, end := fn.Addr.InstrAddr(0), fn.Addr.InstrAddr(len(fn.Code)); pc < end; pc += bytecode.InstrSize {
		in := pc.Instr()
		// The targets behind these flags are not copied.
		if in.Flags &^= interp.Megamorphic | interp.Unpredictable; !changes[in.Op] {
			continue
		}
		in.Op &^= bytecode.Trap
		info := in.Op.Info()
		if holdsAddress(info.X) {
			in.X = int32(w.Counterpart(heap.Addr(in.X)))
		} else if info.X == bytecode.LoopLength {
			in.K = uint64(heat)
		}
		if info.Traits&bytecode.IsEntry != 0 {
			in.C, in.D = 0, 0
		} else if in.Op == bytecode.LoadConst {
			in.K = uint64(w.CopyOf(heap.Value(in.K)))
		}
	}
}
