package emit

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// operator compiles an operator as what it usually is, as the method call that
// it has been seen to be, or as the one and then the other.
func (g *Generator) operator() {
	in := g.in
	op, left, right := in.Op.RegisterForm(), g.reg(in.B), g.reg(in.C)
	if in.Op.HasConstantOperand() {
		right = g.receiver() + 1
		g.setConstant(right, heap.Value(in.K))
	}
	usual := func() { g.builtInOperator(op, g.reg(in.A), left, right) }
	asCall := func() {
		operands := [...]int{left, right, g.reg(in.D)}
		for i := range 1 + in.ArgumentCount() {
			g.move(g.receiver()+i, operands[i])
		}
		g.dispatchOnReceiver()
	}

	f := g.Fact(left)
	switch {
	case f.Class != 0 && !g.isBuiltInFor(op, f.ClassID()), op == bytecode.GetIndex && g.Fact(right).Is(heap.RangeID):
		asCall()
	case in.X != 0 && !g.isOpenEnded() && (f.Class == 0 || f.Is(heap.ListID)):
		asCall()
	case op == bytecode.Modulo && in.Flags&interp.SawOther != 0 && !g.isOpenEnded():
		g.guardClass(left, heap.NumID)
		asCall()
	default:
		g.attempt(usual, asCall)
	}
}

// isBuiltInFor reports whether builtInOperator handles receivers of a class.
func (g *Generator) isBuiltInFor(op bytecode.Op, id heap.ClassID) bool {
	switch op {
	case bytecode.Equal, bytecode.NotEqual, bytecode.Not:
		return id == heap.NumID || id == heap.StringID || g.classInfo(id).ByIdentity
	case bytecode.Stringify:
		return id == heap.NumID || id == heap.StringID
	case bytecode.GetIndex, bytecode.SetIndex:
		return id == heap.ListID
	case bytecode.Add, bytecode.Subtract, bytecode.Multiply, bytecode.Divide, bytecode.Modulo, bytecode.Negate,
		bytecode.Less, bytecode.LessEqual, bytecode.Greater, bytecode.GreaterEqual,
		bytecode.BitAnd, bytecode.BitOr, bytecode.BitXor, bytecode.ShiftLeft, bytecode.ShiftRight:
		return id == heap.NumID
	}
	panic(op.Unhandled())
}

func (g *Generator) builtInOperator(op bytecode.Op, to, left, right int) {
	switch op {
	case bytecode.Equal, bytecode.NotEqual:
		if g.pushEqual(left, right); op == bytecode.NotEqual {
			g.Emit("i32.eqz")
		}
		g.setTruth(to)
	case bytecode.Not:
		g.not(to, left)
	case bytecode.Stringify:
		if g.load(left); g.Fact(left).Class == 0 {
			g.pushIsNot(left, heap.NumID)
			g.pushIsNot(left, heap.StringID)
			g.Emit("i32.and")
			g.failIf()
		}
		g.move(to, left)
	case bytecode.GetIndex:
		g.getElement(to, left, right)
	case bytecode.SetIndex:
		g.setElement(to, left, right, g.reg(g.in.D))
	case bytecode.Negate:
		g.guardNumber(left)
		if f := g.Fact(left); f.IsConstant {
			g.setConstant(to, f.Value^1<<63)
			return
		}
		g.pushFloat(left)
		g.Emit("f64.neg")
		g.setFloat(to)
	case bytecode.Modulo:
		g.modulo(to, left, right)
	case bytecode.BitAnd, bytecode.BitOr, bytecode.BitXor, bytecode.ShiftLeft, bytecode.ShiftRight:
		g.bitwise(op, to, left, right)
	case bytecode.Add, bytecode.Subtract, bytecode.Multiply, bytecode.Divide,
		bytecode.Less, bytecode.LessEqual, bytecode.Greater, bytecode.GreaterEqual:
		g.arithmetic(op, to, left, right)
	default:
		panic(op.Unhandled())
	}
}

var arithmeticCode = [...]struct{ float, whole string }{
	bytecode.Add:          {"f64.add", "i64.add"},
	bytecode.Subtract:     {"f64.sub", "i64.sub"},
	bytecode.Multiply:     {"f64.mul", "i64.mul"},
	bytecode.Divide:       {"f64.div", ""},
	bytecode.Less:         {"f64.lt", "i64.lt_s"},
	bytecode.LessEqual:    {"f64.le", "i64.le_s"},
	bytecode.Greater:      {"f64.gt", "i64.gt_s"},
	bytecode.GreaterEqual: {"f64.ge", "i64.ge_s"},
	bytecode.BitAnd:       {"", "i32.and"},
	bytecode.BitOr:        {"", "i32.or"},
	bytecode.BitXor:       {"", "i32.xor"},
	bytecode.ShiftLeft:    {"", "i32.shl"},
	bytecode.ShiftRight:   {"", "i32.shr_u"},
}

// arithmetic works on whole numbers as long as the result is sure to be exact,
// and sure not to be -0.
func (g *Generator) arithmetic(op bytecode.Op, to, left, right int) {
	g.guardNumber(left)
	g.guardNumber(right)
	l, r := *g.Fact(left), *g.Fact(right)
	isComparison, mayBeNegative := op >= bytecode.Less, l.MayBeNegative || r.MayBeNegative
	width := max(l.Width, r.Width) + 1
	if op == bytecode.Multiply {
		width = l.Width + r.Width
	}
	isWhole := l.Width > 0 && r.Width > 0 && (isComparison || width <= analysis.MaxWidth) &&
		op != bytecode.Divide && !(op == bytecode.Multiply && mayBeNegative)

	if isWhole {
		if !isComparison {
			g.verifyExact(op, left, right)
		}
		g.pushWhole(left)
		g.pushWhole(right)
		g.Emit(arithmeticCode[op].whole)
	} else {
		g.pushFloat(left)
		g.pushFloat(right)
		g.Emit(arithmeticCode[op].float)
	}
	switch {
	case isComparison:
		g.setTruth(to)
	case isWhole:
		g.setWhole(to, width)
		g.Fact(to).MayBeNegative = mayBeNegative || op == bytecode.Subtract
	default:
		g.setFloat(to)
	}
}

// modulo handles a whole number from 0 to 2^62, and a whole divisor from 1 to 2^32.
func (g *Generator) modulo(to, left, right int) {
	g.guardNumber(left)
	g.guardIndex(right, 32, nil)
	if r := g.Fact(right); !r.IsConstant || r.Value == 0 {
		g.pushWhole(right)
		g.Emit("i64.eqz")
		g.failIf()
	}
	if l := g.Fact(left); l.Width > 0 {
		g.guardIndex(left, analysis.MaxWidth, nil)
		g.pushWhole(left)
	} else {
		g.pushFloat(left)
		g.Emit("i64.trunc_sat_f64_s tee % f64.convert_i64_s i64.reinterpret_f64", g.scratch64)
		g.pushBoxed(left)
		g.Emit("i64.ne $ i64.const 62 i64.shr_u i32.wrap_i64 i32.or", g.scratch64)
		g.failIf()
		g.Emit("$", g.scratch64)
	}
	if g.Fact(left).IsIndex(32) {
		g.Emit("i32.wrap_i64")
		g.pushWhole(right)
		g.Emit("i32.wrap_i64 i32.rem_u i64.extend_i32_u")
	} else {
		g.pushWhole(right)
		g.Emit("i64.rem_u")
	}
	g.setWhole(to, g.Fact(right).Width)
}

// guardBits checks that pushBits can convert a register.
func (g *Generator) guardBits(r int) {
	if g.Fact(r).Width == 0 {
		g.load(r)
		g.pushFloat(r)
		g.Emit("f64.abs f64.const two62 f64.lt i32.eqz")
		g.failIf()
	}
}

// pushBits pushes a number, truncated and wrapped to 32 bits.
func (g *Generator) pushBits(r int) {
	g.pushWhole(r)
	g.Emit("i32.wrap_i64")
}

func (g *Generator) bitwise(op bytecode.Op, to, left, right int) {
	g.guardBits(left)
	g.guardBits(right)
	widthOf := func(r int) uint8 {
		if f := g.Fact(r); f.IsIndex(32) {
			return f.Width
		}
		return 32
	}
	var width uint8
	switch op {
	case bytecode.BitAnd:
		width = min(widthOf(left), widthOf(right))
	case bytecode.BitOr, bytecode.BitXor:
		width = max(widthOf(left), widthOf(right))
	case bytecode.ShiftRight:
		width = widthOf(left)
	case bytecode.ShiftLeft:
		width = 32
	default:
		panic(op.Unhandled())
	}
	g.pushBits(left)
	g.pushBits(right)
	g.Emit(arithmeticCode[op].whole)
	g.Emit("i64.extend_i32_u")
	g.setWhole(to, width)
}

// guardPlainEquality checks that a register's class has the usual ==, != and !.
func (g *Generator) guardPlainEquality(r int) {
	if g.load(r); g.vm.OverridesEquality && g.Fact(r).Class == 0 {
		g.guardByIdentity(r)
	}
	g.verifyPlainEquality(r)
}

// guardByIdentity checks a register's class, unless it is Num or String.
func (g *Generator) guardByIdentity(r int) {
	g.pushIsNot(r, heap.NumID)
	g.pushIsNot(r, heap.StringID)
	g.Emit("i32.and if")
	g.pushBoxed(r)
	g.Emit(`i64.const 32 i64.shr_u i32.wrap_i64 -1 i32.xor info.size i32.mul base i32.load state.classes i32.add
		i32.load8_u info.byIdentity i32.eqz`)
	g.failIf()
	g.Emit("end")
}

func (g *Generator) not(to, r int) {
	g.guardPlainEquality(r)
	if truth, isKnown := g.Fact(r).Truth(); isKnown {
		g.setConstant(to, heap.Bool(!truth))
		return
	}
	g.pushTruth(r)
	g.Emit("i32.eqz")
	g.setTruth(to)
}

func (g *Generator) pushEqual(left, right int) {
	g.guardPlainEquality(left)
	g.load(right)
	l, r := *g.Fact(left), *g.Fact(right)
	byContent := func(f *analysis.Fact) bool {
		return f.MayBe(heap.NumID) || f.MayBe(heap.StringID) || f.MayBe(heap.RangeID)
	}
	switch {
	case l.Class != 0 && r.Class != 0 && l.Class != r.Class:
		g.Emit("0")
	case !byContent(&l) || !byContent(&r):
		g.pushBoxed(left)
		g.pushBoxed(right)
		g.Emit("i64.eq")
	case l.Width > 0 && r.Width > 0:
		g.pushWhole(left)
		g.pushWhole(right)
		g.Emit("i64.eq")
	case l.Is(heap.NumID) || r.Is(heap.NumID):
		// Anything else is a NaN, and so unequal.
		g.pushFloat(left)
		g.pushFloat(right)
		g.Emit("f64.eq")
	case r.IsConstant && r.Value.IsString() && r.Value.Str().Length <= valueSize:
		g.pushEqualsShortString(left, r.Value)
	case g.in.Flags&interp.SawOther == 0 && !g.isOpenEnded() && l.Class == 0 && r.Class == 0:
		g.guardNumber(left)
		g.pushFloat(left)
		g.pushFloat(right)
		g.Emit("f64.eq")
	default:
		g.pushEqualValues(left, right)
	}
}

func (g *Generator) pushEqualsShortString(r int, text heap.Value) {
	length := int(text.Str().Length)
	mask := int(uint64(1)<<(8*length) - 1)
	g.pushIsNot(r, heap.StringID)
	g.Emit("if.i32 0 else")
	g.pushAddress(r)
	g.Emit(`tee % i32.load string.length % i32.eq
		$ i32.load string.data i64.load 0 i64.const % i64.and i64.const % i64.eq i32.and end`,
		g.scratch32, length, g.scratch32, mask, bitsOf(*text.Str().Data.Slot())&mask)
}

func (g *Generator) pushEqualValues(left, right int) {
	g.pushIsNot(left, heap.RangeID)
	g.Emit("i32.eqz")
	g.failIf()
	g.pushIsNot(left, heap.NumID)
	g.Emit("if.i32")
	g.pushBoxed(left)
	g.pushBoxed(right)
	g.Emit("i64.eq if.i32 1 else")
	g.pushIsNot(left, heap.StringID)
	g.pushIsNot(right, heap.StringID)
	g.Emit("i32.or if.i32 0 else")
	g.pushAddress(left)
	g.pushAddress(right)
	g.call("sameText")
	g.Emit("tee % 2 i32.eq", g.scratch32)
	g.leaveIf(interp.ExitBefore, false)
	g.Emit("$ end end else", g.scratch32)
	g.pushFloat(left)
	g.pushFloat(right)
	g.Emit("f64.eq end")
}
