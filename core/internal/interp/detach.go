package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// A function with a class statement or an import in it uses its unit's tables each time
// it runs. It is detached: given a unit of its own, with only what it leads to. So no
// function keeps the rest of its source alive, however often that is reloaded.

func usesTablesAsItRuns(fn *bytecode.Function) bool {
	for i := range fn.Code {
		if op := fn.Code[i].Op; op == bytecode.Class || op == bytecode.Import {
			return true
		}
	}
	return false
}

// detach returns the new unit and the function's copy in it, or nil if there is no room or time.
func (vm *VM) detach(from *linkedUnit, proto *bytecode.Function) (*linkedUnit, *bytecode.Function) {
	u := &linkedUnit{
		Unit: &bytecode.Unit{}, module: from.module, home: from.home, serial: from.serial,
		isReload: from.isReload, isRejected: from.isRejected, isUntraced: from.isUntraced, isDetached: true,
	}
	var unfinished []*bytecode.Function
	copyOf := func(fn *bytecode.Function) *bytecode.Function {
		copied := *fn
		unfinished = append(unfinished, &copied)
		return &copied
	}
	// A string may be long and used often. The other tables have an entry for each use.
	strings := map[int32]int32{}
	u.Functions = append(u.Functions, copyOf(proto))
	for ; len(unfinished) > 0; unfinished = unfinished[1:] {
		fn := unfinished[0]
		if !vm.Work(functionWork+InstrWork*len(fn.Code)) || !heap.GoHasRoom(2*bytecodeSize(fn)) {
			return nil, nil
		}
		fn.Code = slices.Clone(fn.Code)
		for i := range fn.Code {
			switch in := &fn.Code[i]; in.Op.Info().X {
			case bytecode.VariableIndex:
				in.X = addEntry(&u.boxes, from.boxes[in.X])
			case bytecode.SignatureIndex:
				in.X = addEntry(&u.symbols, from.symbols[in.X])
			case bytecode.StringIndex:
				if _, isCopied := strings[in.X]; !isCopied {
					strings[in.X] = addEntry(&u.Strings, from.Strings[in.X])
				}
				in.X = strings[in.X]
			case bytecode.FunctionIndex:
				in.X = addEntry(&u.Functions, copyOf(from.Functions[in.X]))
			case bytecode.ClassIndex:
				in.X = addEntry(&u.Classes, from.Classes[in.X])
			case bytecode.MethodIndex:
				method := from.Methods[in.X]
				if method.Function != nil {
					method.Function = copyOf(method.Function)
				}
				in.X = addEntry(&u.Methods, method)
			case bytecode.DeclarationIndex:
				// Only a body has these, and it is never detached.
			case bytecode.Nothing, bytecode.JumpOffset, bytecode.LoopLength, bytecode.Capacity,
				bytecode.FieldIndex, bytecode.StaticIndex, bytecode.CaptureIndex:
			}
		}
	}
	if u.size = sizeOf(u.Unit) + 4*(len(u.boxes)+len(u.symbols)); !vm.listStrings(u) {
		return nil, nil
	}
	return u, u.Functions[0]
}

func addEntry[T any](table *[]T, entry T) (index int32) {
	*table = append(*table, entry)
	return int32(len(*table) - 1)
}
