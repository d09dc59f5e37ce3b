package interp

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// These accessors have to inline, and Go inlines next to nothing into a very
// large function. After changing dispatch, check with -gcflags=-m.

func reg(fp unsafe.Pointer, r uint16) *Value { return (*Value)(unsafe.Add(fp, uintptr(r)*8)) }

func num(fp unsafe.Pointer, r uint16) *float64 { return (*float64)(unsafe.Add(fp, uintptr(r)*8)) }

func constant(in *bytecode.Instr) float64 { return *(*float64)(unsafe.Pointer(&in.K)) }

func step(in *bytecode.Instr, n int32) *bytecode.Instr {
	return (*bytecode.Instr)(unsafe.Add(unsafe.Pointer(in), int(n)*bytecode.InstrSize))
}

// word returns value i of the object in a register.
func word(fp unsafe.Pointer, r uint16, i int32) *Value {
	return (*Value)(unsafe.Add((*heap.Addr)(unsafe.Add(fp, uintptr(r)*8)).Pointer(), int(i)*8))
}

// wholeRange bounds the numbers that convert to int64 without saturating.
const wholeRange = 1 << 62

// dispatch interprets from FP and PC until the run loop is needed.
//
// Everything but a number is a NaN, so arithmetic goes ahead without a look at
// its operands, and only a NaN result or an unordered comparison takes the slow
// path, which is the method call.
func (vm *VM) dispatch() event {
	var (
		state  = vm.State
		fp     = state.FP.Pointer()
		in     = state.PC.Instr()
		next   event
		x, y   float64
		truth  bool
		result Value
		id     heap.ClassID
		symbol uint32
		method heap.Method
		code   heap.Addr
	)
	for {
		switch in.Op {
		case bytecode.Move:
			*reg(fp, in.A) = *reg(fp, in.B)
		case bytecode.LoadConst:
			*reg(fp, in.A) = Value(in.K)
		case bytecode.GetCell:
			*reg(fp, in.A) = *heap.Addr(in.X).Slot()
		case bytecode.SetCell:
			if *heap.Addr(in.X).Slot() = *reg(fp, in.B); state.IsMarking {
				vm.Wrote(heap.Addr(in.X), *reg(fp, in.B))
			}
		case bytecode.GetField:
			*reg(fp, in.A) = *word(fp, in.B, in.X)
		case bytecode.SetField:
			if *word(fp, in.B, in.X) = *reg(fp, in.C); state.IsMarking {
				vm.Wrote(reg(fp, in.B).Addr(), *reg(fp, in.C))
			}
		case bytecode.GetCapture:
			*reg(fp, in.A) = *word(fp, 0, in.X+int32(heap.CapturesOffset/heap.ValueSize))
		case bytecode.GetBox:
			*reg(fp, in.A) = *word(fp, in.B, 0)
		case bytecode.SetBox:
			if *word(fp, in.B, 0) = *reg(fp, in.C); state.IsMarking {
				vm.Wrote(reg(fp, in.B).Addr(), *reg(fp, in.C))
			}

		case bytecode.Add:
			x = *num(fp, in.B) + *num(fp, in.C)
			goto computed
		case bytecode.Subtract:
			x = *num(fp, in.B) - *num(fp, in.C)
			goto computed
		case bytecode.Multiply:
			x = *num(fp, in.B) * *num(fp, in.C)
			goto computed
		case bytecode.Divide:
			x = *num(fp, in.B) / *num(fp, in.C)
			goto computed
		case bytecode.Modulo:
			y = *num(fp, in.C)
			goto modulo
		case bytecode.Less:
			x, y = *num(fp, in.B), *num(fp, in.C)
			goto less
		case bytecode.LessEqual:
			x, y = *num(fp, in.B), *num(fp, in.C)
			goto lessEqual
		case bytecode.Greater:
			y, x = *num(fp, in.B), *num(fp, in.C)
			goto less
		case bytecode.GreaterEqual:
			y, x = *num(fp, in.B), *num(fp, in.C)
			goto lessEqual
		case bytecode.Equal:
			result, y, truth = *reg(fp, in.C), *num(fp, in.C), true
			goto equal
		case bytecode.NotEqual:
			result, y, truth = *reg(fp, in.C), *num(fp, in.C), false
			goto equal

		case bytecode.AddK:
			x = *num(fp, in.B) + constant(in)
			goto computed
		case bytecode.SubtractK:
			x = *num(fp, in.B) - constant(in)
			goto computed
		case bytecode.MultiplyK:
			x = *num(fp, in.B) * constant(in)
			goto computed
		case bytecode.DivideK:
			x = *num(fp, in.B) / constant(in)
			goto computed
		case bytecode.ModuloK:
			y = constant(in)
			goto modulo
		case bytecode.LessK:
			x, y = *num(fp, in.B), constant(in)
			goto less
		case bytecode.LessEqualK:
			x, y = *num(fp, in.B), constant(in)
			goto lessEqual
		case bytecode.GreaterK:
			y, x = *num(fp, in.B), constant(in)
			goto less
		case bytecode.GreaterEqualK:
			y, x = *num(fp, in.B), constant(in)
			goto lessEqual
		case bytecode.EqualK:
			result, y, truth = Value(in.K), constant(in), true
			goto equal
		case bytecode.NotEqualK:
			result, y, truth = Value(in.K), constant(in), false
			goto equal

		case bytecode.BitAnd, bytecode.BitOr, bytecode.BitXor, bytecode.ShiftLeft, bytecode.ShiftRight:
			x, y = *num(fp, in.B), *num(fp, in.C)
			if !(x > -wholeRange && x < wholeRange && y > -wholeRange && y < wholeRange) {
				goto operator
			}
			*num(fp, in.A) = float64(bitwise(in.Op, uint32(int64(x)), uint32(int64(y))))
		case bytecode.Negate:
			if !reg(fp, in.B).IsNum() {
				goto operator
			}
			*reg(fp, in.A) = *reg(fp, in.B) ^ 1<<63
		case bytecode.Not:
			result = *reg(fp, in.B)
			if vm.OverridesEquality && result.IsObject() && !vm.Info(result.ClassID()).ByIdentity {
				goto operator
			}
			truth = result.IsFalsy()
			goto compared
		case bytecode.Stringify:
			if result = *reg(fp, in.B); !result.IsNum() && !result.IsString() {
				goto operator
			}
			*reg(fp, in.A) = result
		case bytecode.GetIndex:
			result, x = *reg(fp, in.B), *num(fp, in.C)
			i := int64(x)
			if !result.IsList() || float64(i) != x || uint64(i) >= uint64(result.List().Count) {
				goto operator
			}
			*reg(fp, in.A) = *result.List().At(int(i))
		case bytecode.SetIndex:
			result, x = *reg(fp, in.B), *num(fp, in.C)
			i := int64(x)
			if !result.IsList() || float64(i) != x || uint64(i) >= uint64(result.List().Count) {
				goto operator
			}
			*result.List().At(int(i)), *reg(fp, in.A) = *reg(fp, in.D), *reg(fp, in.D)
			if state.IsMarking {
				vm.Wrote(result.Addr(), *reg(fp, in.A))
			}

		case bytecode.Jump:
			in = step(in, in.X)
			continue
		case bytecode.JumpIfFalse:
			if reg(fp, in.B).IsFalsy() {
				in = step(in, in.X)
				continue
			}
		case bytecode.JumpIfTrue:
			if !reg(fp, in.B).IsFalsy() {
				in = step(in, in.X)
				continue
			}
		case bytecode.Loop:
			in.K--
			if state.Fuel -= int32(in.A); state.Fuel < 0 || int64(in.K) < 0 {
				next = loopReached
				goto leave
			}
		case bytecode.ForRange:
			if reg(fp, in.B).IsNum() && reg(fp, in.B+1).IsNum() {
				startCounting(in, fp, *num(fp, in.B), *num(fp, in.B+1), in.C != 0)
				in = step(in, in.X)
				continue
			}
			in.Flags |= SawOther
		case bytecode.ForPrepare:
			prepareLoop(in, fp)
		case bytecode.ForNext:
			x, y = *num(fp, in.B+1), *num(fp, in.B+2)
			if y == y {
				if x*y >= *num(fp, in.B) {
					in = step(in, in.X)
					continue
				}
				*num(fp, in.A), *num(fp, in.B+1) = x, x+y
			} else if result = *reg(fp, in.B); result.IsList() {
				if int64(x) >= int64(result.List().Count) {
					in = step(in, in.X)
					continue
				}
				*reg(fp, in.A), *num(fp, in.B+1) = *result.List().At(int(x)), x+1
			} else {
				break
			}
			in = step(in, int32(in.C))
			continue

		case bytecode.Call:
			id = reg(fp, in.Top+1).ClassID()
			if uint32(in.K) != uint32(id)+1 && in.Flags&Megamorphic == 0 {
				vm.observe(in, fp, Target(id)+1)
				id = reg(fp, in.Top+1).ClassID()
			}
			symbol = uint32(in.X)
			goto invoke
		case bytecode.CallSuper:
			id, symbol = heap.ClassID(in.K), uint32(in.X)
			goto invoke
		case bytecode.Return:
			result = *reg(fp, in.B)
			state.Fuel -= int32(in.A)
			code = (*heap.Link)(unsafe.Add(fp, -heap.ValueSize)).Return
			if code == 0 {
				state.Result, next = result, fiberFinished
				goto leave
			}
			in = code.Instr()
			fp = unsafe.Add(fp, -heap.ValueSize-int(in.Top)*heap.ValueSize)
			state.Depth--
			goto returned

		case bytecode.Construct:
			if vm.Info(heap.ClassID(in.X)).Kind == heap.ForeignKind {
				next = declaration
				goto leave
			}
			*reg(fp, 0) = vm.NewInstance(heap.ClassID(in.X))
			goto checkFuel
		case bytecode.NewBox, bytecode.Closure, bytecode.NewList, bytecode.Append, bytecode.NewMap, bytecode.Put, bytecode.Concat:
			if state.Fuel--; !vm.perform(in, heap.AddrOf(fp)) {
				next = failed
				goto leave
			}
			goto checkFuel
		default:
			next = declaration
			goto leave
		}
		in = step(in, 1)
		continue

	modulo:
		x = *num(fp, in.B)
		if a, b := int64(x), int64(y); uint64(a) < wholeRange && uint64(b-1) < 1<<32-1 && float64(a) == x && float64(b) == y && *reg(fp, in.B)>>63 == 0 {
			x = float64(uint64(a) % uint64(b))
		} else {
			in.Flags |= SawOther
			goto operator
		}
	computed:
		if x != x {
			goto operator
		}
		*num(fp, in.A) = x
		in = step(in, 1)
		continue

	less:
		if truth = x < y; !truth && !(x >= y) {
			goto operator
		}
		goto compared
	lessEqual:
		if truth = x <= y; !truth && !(x > y) {
			goto operator
		}
		goto compared
	equal:
		// truth is the answer for equal operands, and result the right one.
		if left := *reg(fp, in.B); left.IsNum() {
			if !result.IsNum() {
				in.Flags |= SawOther
			}
			truth = truth == (*num(fp, in.B) == y)
		} else {
			in.Flags |= SawOther
			if vm.Info(left.ClassID()).ByIdentity {
				truth = truth == (left == result)
			} else if !left.IsString() {
				goto operator
			} else if !result.IsString() || left.Str().Length != result.Str().Length {
				truth = !truth
			} else if left.Str().Length == 1 {
				truth = truth == (*(*byte)(left.Str().Data.Pointer()) == *(*byte)(result.Str().Data.Pointer()))
			} else if truth = truth == vm.Equal(left, result); vm.stop != running {
				next = failed
				goto leave
			}
		}
	compared:
		if truth {
			*reg(fp, in.A) = heap.True
			in = step(in, 1+int32(in.Flags&feedsJump))
		} else if *reg(fp, in.A) = heap.False; in.Flags&feedsJump != 0 {
			in = step(in, 1+step(in, 1).X)
		} else {
			in = step(in, 1)
		}
		continue

	operator:
		id, symbol = vm.prepareOperator(in, fp)
	invoke:
		if cached := state.Cached(id, symbol); cached.Holds(id, symbol) {
			method = cached.Method
		} else {
			method = vm.Lookup(id, symbol)
		}
		switch method.Kind() {
		case heap.CodeMethod:
			if code = heap.Addr(method); code != 0 {
				goto call
			}
		case heap.PrimitiveMethod:
			state.Fuel -= PrimitiveCost
			result = vm.primitives[method.Number()].Run(vm, (*Args)(unsafe.Pointer(reg(fp, in.Top+1))))
			goto called
		case heap.ClosureMethod:
			code = reg(fp, in.Top+1).Closure().Code
			if target := functionTarget | Target(code.Code().Index); Target(in.K>>32) != target && in.Flags&Megamorphic == 0 {
				vm.observe(in, fp, target)
				code = reg(fp, in.Top+1).Closure().Code
			}
			if code.Code().Arity <= uint32(in.B) {
				goto call
			}
		}
		state.FP, state.PC = heap.AddrOf(fp), heap.AddrOf(unsafe.Pointer(in))
		if result = vm.callBuiltIn(method, in, id, state.FP.Plus(int(in.Top)+1)); result == heap.Fail {
			// FP and PC may be another fiber's by now.
			return failed
		}
	called:
		if result == heap.Fail {
			next = failed
			goto leave
		}
	returned:
		*reg(fp, in.A) = result
	checkFuel:
		if in = step(in, 1); state.Fuel < 0 {
			next = safepoint
			goto leave
		}
		continue

	call:
		*(*heap.Link)(unsafe.Pointer(reg(fp, in.Top))) = heap.Link{Return: heap.AddrOf(unsafe.Pointer(in)), Code: code}
		fp = unsafe.Pointer(reg(fp, in.Top+1))
		callee := code.Code()
		in = step(&callee.Start, 1)
		state.Depth++
		state.Fuel -= callee.Start.X
		callee.Heat--
		if state.Fuel|callee.Heat|(state.MaxDepth-state.Depth) < 0 || heap.AddrOf(fp)+callee.FrameSize > state.StackEnd {
			next = frameOpened
			goto leave
		}
	}
leave:
	state.FP, state.PC = heap.AddrOf(fp), heap.AddrOf(unsafe.Pointer(in))
	return next
}

func bitwise(op bytecode.Op, a, b uint32) uint32 {
	switch op {
	case bytecode.BitAnd:
		return a & b
	case bytecode.BitOr:
		return a | b
	case bytecode.BitXor:
		return a ^ b
	case bytecode.ShiftLeft:
		return a << (b & 31)
	case bytecode.ShiftRight:
	}
	return a >> (b & 31)
}

// prepareOperator turns an operator into a method call, of a class and a symbol.
func (vm *VM) prepareOperator(in *bytecode.Instr, fp unsafe.Pointer) (heap.ClassID, uint32) {
	passOperands(in, fp)
	id := reg(fp, in.B).ClassID()
	// A number gets here with a NaN, which generated code takes in its stride,
	// or on its way to an error.
	if in.X != int32(id)+1 && id != heap.NumID && in.Flags&Megamorphic == 0 {
		vm.observe(in, fp, Target(id)+1)
	}
	return id, uint32(in.Op.RegisterForm())
}
