package emit

import (
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/heap"
)

// A guard checks a guess about a register, unless it is known already, and
// goes on knowing it. Where the guess is known to be wrong the guard always
// fails, and the code after it, though never run, is still valid.

func (g *Generator) guardClass(r int, id heap.ClassID) {
	switch f := g.Fact(r); {
	case f.Is(id):
	case f.Class != 0:
		g.Emit("1")
		g.failIf()
		g.Emit("i64.const 0")
		g.define(r, analysis.Fact{Class: uint32(id) + 1, Forms: analysis.Boxed})
	default:
		g.hold(r, analysis.Boxed)
		g.pushIsNot(r, id)
		g.failIf()
		g.Learn(r, id, 0)
	}
	g.dependOnClass(id)
}

func (g *Generator) guardNumber(r int) {
	g.guardClass(r, heap.NumID)
	if g.Fact(r).Forms&analysis.AsWhole == 0 {
		g.hold(r, analysis.AsFloat)
	}
}

func (g *Generator) guardConstant(r int, v heap.Value) {
	if f := g.Fact(r); !f.IsConstant || f.Value != v {
		isDirty := f.IsDirty
		g.pushBoxed(r)
		g.Emit("i64.const % i64.ne", bitsOf(v))
		g.failIf()
		g.setConstant(r, v)
		g.Fact(r).IsDirty = isDirty
	}
}

func (g *Generator) guardCallee(r int, code heap.Addr) {
	if g.guardClass(r, heap.FnID); g.Fact(r).Callee != code {
		g.pushAddress(r)
		g.Emit("i32.load closure.code % i32.ne", int(code))
		g.failIf()
		g.Learn(r, heap.FnID, code)
	}
	g.dependOnCode(code)
}

// guardIndex checks that a register holds a whole number from 0 to below
// 2^width. If pushLimit is not nil, it pushes a lower limit to use instead.
func (g *Generator) guardIndex(r int, width uint8, pushLimit func()) {
	f := g.Fact(r)
	if pushLimit == nil {
		if f.IsIndex(width) {
			return
		}
		pushLimit = func() { g.Emit("i64.const %", 1<<width) }
	}
	if f.IsConstant && f.Width == 0 || !f.MayBe(heap.NumID) {
		g.Emit("1")
		g.failIf()
		g.setConstant(r, heap.Int(0))
		return
	}

	if f.Width > 0 {
		g.hold(r, analysis.AsWhole)
	} else {
		// Anything but a whole number, -0 included, comes back different.
		g.load(r)
		g.pushFloat(r)
		g.Emit("f64.const two52 f64.add tee % i64.reinterpret_f64 i64.const two52 i64.sub set %", g.scratchFloat, g.local(r, analysis.AsWhole))
		g.Emit("$ f64.const two52 f64.sub i64.reinterpret_f64", g.scratchFloat)
		g.pushBoxed(r)
		g.Emit("i64.ne")
		g.failIf()
	}
	if f = g.Fact(r); f.IsConstant {
		g.pushWhole(r)
	} else {
		g.Emit("$", g.local(r, analysis.AsWhole))
	}
	pushLimit()
	g.Emit("i64.ge_u")
	g.failIf()

	if g.Learn(r, heap.NumID, 0); !f.IsConstant {
		if f.Width == 0 || f.Width > width {
			f.Width = width
		}
		f.Forms, f.MayBeNegative = f.Forms|analysis.AsWhole, false
	}
}
