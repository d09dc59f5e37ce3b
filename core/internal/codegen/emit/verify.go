package emit

import (
	"strconv"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Checking says how closely the generator is watched. It is for tests.
type Checking uint8

// Each level includes those before it.
const (
	// Quiet leaves to the interpreter whatever the generator fails on.
	Quiet Checking = iota
	// Loud panics at a fault of the generator, or a module that the host refuses.
	Loud
	// Verifying makes generated code check each fact where it relies on it, and
	// panic if it is false. Apart from that, the code is the same.
	Verifying
)

// check is a claim about two values, which generated code has Go test.
type check struct {
	claim string
	holds func(a, b heap.Value) bool
}

// RunCheck tests a claim of Verifying code, given two values and the claim's number.
func (t *Target) RunCheck(args []heap.Value) {
	if c := t.checks[args[2]]; !c.holds(args[0], args[1]) {
		hex := func(v heap.Value) string { return " 0x" + strconv.FormatUint(uint64(v), 16) }
		panic("wren: generated code wrongly assumed " + c.claim + ":" + hex(args[0]) + hex(args[1]))
	}
}

func (g *Generator) isVerifying() bool { return g.target.Checking == Verifying && !g.IsMuted }

// verify emits a check of the two 64-bit values that push pushes.
func (g *Generator) verify(claim string, push func(), holds func(a, b heap.Value) bool) {
	t, fn, size := g.target, g.scope.fn, g.Size()
	push()
	g.Emit("i64.const % % call % drop", len(t.checks), int(support.GoCheck), g.importRoutine("primitive"))
	t.checks = append(t.checks, check{claim + ", in " + fn.Name + " at instruction " + strconv.Itoa(g.index), holds})
	g.checkBytes += g.Size() - size
}

func (g *Generator) verifyValues(claim string, a, b int, holds func(a, b heap.Value) bool) {
	g.verify(claim, func() { g.pushBoxed(a); g.pushBoxed(b) }, holds)
}

func isSame(a, b heap.Value) bool { return a == b }

// verifyRegister checks what is known of a register, and that every place said
// to have its value has the same one.
func (g *Generator) verifyRegister(r int) {
	if !g.isVerifying() || r >= len(g.Facts) || g.Facts[r] == (analysis.Fact{}) {
		return
	}
	f := g.Facts[r]
	if f.Class != 0 && !f.IsConstant {
		g.verifyValues("a register's class, width or function", r, r, func(v, _ heap.Value) bool { return f.HoldsFor(v) })
	}
	agrees := func(claim string, place analysis.Fact) {
		g.verify(claim, func() {
			g.pushBoxed(r)
			g.Facts[r] = place
			g.pushBoxed(r)
			g.Facts[r] = f
		}, isSame)
	}
	for of := analysis.Boxed; of <= analysis.AsTruth; of <<= 1 {
		if f.Forms&of != 0 && f.Forms != of {
			agrees("that a register's locals agree", analysis.Fact{Forms: of})
		}
	}
	if !f.IsDirty && (f.Forms != 0 || f.IsConstant) {
		agrees("that the frame is up to date", analysis.Fact{})
	}
	if f.Original > 0 && (g.Facts[f.Original-1].Forms != 0 || g.willBeInFrame(int(f.Original-1))) {
		g.verifyValues("that one register is a copy of another", r, int(f.Original)-1, isSame)
	}
}

func (g *Generator) verifyRegisters(first, end int) {
	for r := first; r < end; r++ {
		g.verifyRegister(r)
	}
}

// verifyOperands checks each register that the current instruction reads.
func (g *Generator) verifyOperands() {
	if !g.isVerifying() {
		return
	}
	in := g.in
	for r := range in.LiveTop() {
		if in.Reads(r) {
			g.verifyRegister(g.scope.Base + r)
		}
	}
	if in.Op.Info().Reads&bytecode.Captures != 0 {
		for _, capture := range g.vm.Function(heap.Addr(in.X)).Captures {
			if !capture.FromCapture {
				g.verifyRegister(g.reg(capture.Index))
			}
		}
	}
}

// verifyMethod checks that the current call would find the method that it is compiled for.
func (g *Generator) verifyMethod(id heap.ClassID, method heap.Method) {
	if !g.isVerifying() {
		return
	}
	vm, symbol, isSuper := g.vm, interp.Symbol(g.in), g.in.Op == bytecode.CallSuper
	g.verifyValues("a call's method", g.receiver(), g.receiver(), func(v, _ heap.Value) bool {
		if isSuper {
			return vm.Lookup(id, symbol) == method
		}
		return vm.Lookup(v.ClassID(), symbol) == method
	})
}

// verifyCallee checks that a function has not been freed and, if the current
// call is a closure's, that it is the closure's.
func (g *Generator) verifyCallee(callee *interp.Function, isClosure bool) {
	if g.isVerifying() {
		g.verifyValues("a call's function", g.receiver(), g.receiver(), func(v, _ heap.Value) bool {
			return !callee.IsFreed && (!isClosure || v.IsFn() && v.Closure().Code == callee.Addr)
		})
	}
}

// verifyPlainEquality checks that a register's class has the usual ==, != and !.
func (g *Generator) verifyPlainEquality(r int) {
	if vm := g.vm; g.isVerifying() {
		g.verifyValues("that a class has the usual equality", r, r, func(v, _ heap.Value) bool {
			return v.IsNum() || v.IsString() || v.IsRange() || vm.Info(v.ClassID()).ByIdentity
		})
	}
}

// verifyIndex checks that a register holds a whole number below the count of another.
func (g *Generator) verifyIndex(object, index int, count func(heap.Value) int) {
	if g.isVerifying() {
		g.verifyRegister(index)
		g.verifyValues("that an index is within bounds", object, index, func(v, i heap.Value) bool {
			return heap.Int(int(i.Num())) == i && i.Num() >= 0 && int(i.Num()) < count(v)
		})
	}
}

// These count nothing in a value of another class.

func listCount(v heap.Value) int {
	if !v.IsList() {
		return 0
	}
	return v.List().Len()
}

func byteCount(v heap.Value) int {
	if !v.IsString() {
		return 0
	}
	return len(v.Bytes())
}

func mapCapacity(v heap.Value) int {
	if !v.IsMap() {
		return 0
	}
	return int(v.Map().Capacity)
}

// verifyField checks that an instance, a box or a closure has a field.
func (g *Generator) verifyField(object, field int) {
	if vm := g.vm; g.isVerifying() {
		g.verifyValues("that an object has a field", object, object, func(v, _ heap.Value) bool {
			if v.IsFn() {
				return field < captureField(int(v.Closure().Count))
			}
			return v.Is(heap.BoxID) && field == 0 || field < int(vm.Info(v.ClassID()).Fields)
		})
	}
}

// verifyExact checks that arithmetic on whole numbers will give what that on floats does.
func (g *Generator) verifyExact(op bytecode.Op, left, right int) {
	if !g.isVerifying() {
		return
	}
	g.verify("that arithmetic on whole numbers is exact", func() {
		g.pushWhole(left)
		g.pushWhole(right)
		g.Emit(arithmeticCode[op].whole)
		g.pushFloat(left)
		g.pushFloat(right)
		g.Emit(arithmeticCode[op].float)
		g.Emit("i64.reinterpret_f64")
	}, func(whole, n heap.Value) bool { return heap.Int(int(whole)) == n && int(n.Num()) == int(whole) })
}
