package interp

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// perform runs an instruction that allocates, in the frame at fp. It returns
// false if the instruction fails.
func (vm *VM) perform(in *bytecode.Instr, fp heap.Addr) bool {
	b := fp.Plus(int(in.B)).Slot()
	var result Value
	switch in.Op {
	case bytecode.NewBox:
		result = vm.NewBox(*b)
	case bytecode.Closure:
		result = vm.capture(heap.Addr(in.X), fp)
	case bytecode.NewList:
		result = vm.NewList(int(in.X))
	case bytecode.Append:
		return vm.Append(b.List(), *fp.Plus(int(in.C)).Slot())
	case bytecode.NewMap:
		result = vm.NewMap()
	case bytecode.Put:
		return vm.PutChecked(*b, *fp.Plus(int(in.C)).Slot(), *fp.Plus(int(in.D)).Slot()) != heap.Fail
	case bytecode.Concat:
		result = vm.Join(fp.Plus(int(in.B)).Values(int(in.C)))
	default:
		result = vm.callAgain(in, fp)
	}
	if result == heap.Fail {
		return false
	}
	*fp.Plus(int(in.A)).Slot() = result
	return true
}

// callAgain repeats a call that ended in a primitive, or in an error whose
// message did not fit.
func (vm *VM) callAgain(in *bytecode.Instr, fp heap.Addr) Value {
	window := fp.Plus(int(in.Top) + 1)
	if in.Op.IsOperator() {
		passOperands(in, fp.Pointer())
	}
	id := window.Slot().ClassID()
	if in.Op == bytecode.CallSuper {
		id = heap.ClassID(in.K)
	}
	return vm.callBuiltIn(vm.Lookup(id, Symbol(in)), in, id, window)
}

// callBuiltIn calls a method that is not written in Wren, or reports that
// there is none.
func (vm *VM) callBuiltIn(method heap.Method, in *bytecode.Instr, id heap.ClassID, window heap.Addr) Value {
	switch method.Kind() {
	case heap.PrimitiveMethod:
		return vm.primitives[method.Number()].Run(vm, (*Args)(window.Pointer()))
	case heap.ControlMethod:
		return vm.RunControl(method.Number(), window)
	case heap.ForeignMethod:
		return vm.CallForeign(method.Number(), window, 1+in.ArgumentCount(), true)
	case heap.ClosureMethod:
		return vm.Error("Function expects more arguments.")
	}
	if vm.BindMissing != nil {
		if late, ok := vm.bindLate(id, Symbol(in)); !ok {
			return heap.Fail
		} else if late != 0 {
			if in.Op.IsOperator() {
				// A collection in the meantime has cleared the copies.
				passOperands(in, vm.FP.Pointer())
			}
			return vm.callBuiltIn(late, in, id, window)
		}
	}
	name := vm.Info(id).Class().Class().Name.Text()
	return vm.Error(name + " does not implement '" + vm.symbols.signature(Symbol(in)) + "'.")
}

// passOperands copies an operator's operands to where a call has them.
func passOperands(in *bytecode.Instr, fp unsafe.Pointer) {
	window := (*Args)(unsafe.Pointer(reg(fp, in.Top+1)))
	window[0] = *reg(fp, in.B)
	switch {
	case in.Op.HasConstantOperand():
		window[1] = Value(in.K)
	case in.Op == bytecode.SetIndex:
		window[1], window[2] = *reg(fp, in.C), *reg(fp, in.D)
	default:
		// A unary operator's C is zero, and the copy is harmless.
		window[1] = *reg(fp, in.C)
	}
}

func (vm *VM) capture(code, fp heap.Addr) Value {
	captures := vm.Function(code).Captures
	closure := vm.NewClosure(code, len(captures))
	if closure == heap.Fail {
		return closure
	}
	for i, c := range captures {
		if c.FromCapture {
			*closure.Capture(i) = *fp.Slot().Capture(int(c.Index))
		} else {
			*closure.Capture(i) = *fp.Plus(int(c.Index)).Slot()
		}
	}
	return closure
}

// PutChecked stores into a map under a key that a script chose, and returns
// the value or Fail.
func (vm *VM) PutChecked(m, key, value Value) Value {
	if !vm.IsKey(key) {
		return vm.Error("Key must be a value type.")
	}
	if !vm.Put(m.Map(), key, value) {
		return heap.Fail
	}
	return value
}

// Join concatenates strings and numbers. Short parts gather in Scratch, and
// long ones go straight to the result.
// Twin: the support routine join
func (vm *VM) Join(parts []Value) Value {
	result, pending := heap.Null, vm.Scratch[:0]
	for _, part := range parts {
		switch {
		case part.IsNum():
			pending = vm.AppendNumber(pending, part.Num())
		case !part.IsString():
			return vm.Error("Right operand must be a string.")
		case part.Str().Length < heap.MinShared:
			pending = append(pending, part.Bytes()...)
		case result == heap.Null && len(pending) == 0:
			result = part
		default:
			if result = vm.extend(result, pending); result != heap.Fail {
				result = vm.Concat(result, part)
			}
			if pending = pending[:0]; result == heap.Fail {
				return result
			}
		}
	}
	vm.Scratch = pending
	vm.Fuel -= int32(len(parts))
	return vm.extend(result, pending)
}

// AppendNumber formats a number as Num.toString does, and charges for that.
func (vm *VM) AppendNumber(to []byte, n float64) []byte {
	const workPerCharacter = 8
	text := vm.config.Library.AppendNumber(to, n)
	vm.Work(workPerCharacter * (len(text) - len(to)))
	return text
}

func (vm *VM) extend(prefix Value, text []byte) Value {
	if prefix == heap.Null {
		return vm.NewStringFromBytes(text)
	}
	if len(text) == 0 {
		return prefix
	}
	result := vm.Extend(prefix, len(text))
	if result != heap.Fail {
		copy(result.Bytes()[prefix.Str().Length:], text)
	}
	return result
}
