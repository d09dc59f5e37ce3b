package codegen

import (
	"wrenwasm/core/internal/heap"
)

// A guard checks a guess about a register, unless it is known already, and
// goes on knowing it. Where the guess is known to be wrong the guard always
// fails, and the code after it, though never run, is still valid.

func (g *generator) guardClass(r int, id heap.ClassID) {
	switch f := g.fact(r); {
	case f.is(id):
	case f.class != 0:
		g.Emit("1")
		g.failIf()
		g.Emit("i64.const 0")
		g.define(r, fact{class: uint32(id) + 1, forms: boxed})
	default:
		g.hold(r, boxed)
		g.pushIsNot(r, id)
		g.failIf()
		g.learn(r, id, 0)
	}
	g.dependOnClass(id)
}

func (g *generator) guardNumber(r int) {
	g.guardClass(r, heap.NumID)
	if g.fact(r).forms&asWhole == 0 {
		g.hold(r, asFloat)
	}
}

func (g *generator) guardConstant(r int, v heap.Value) {
	if f := g.fact(r); !f.isConstant || f.value != v {
		isDirty := f.isDirty
		g.pushBoxed(r)
		g.Emit("i64.const % i64.ne", bitsOf(v))
		g.failIf()
		g.setConstant(r, v)
		g.fact(r).isDirty = isDirty
	}
}

func (g *generator) guardCallee(r int, code heap.Addr) {
	if g.guardClass(r, heap.FnID); g.fact(r).callee != code {
		g.pushAddress(r)
		g.Emit("i32.load closure.code % i32.ne", int(code))
		g.failIf()
		g.learn(r, heap.FnID, code)
	}
	g.dependOnCode(code)
}

// guardIndex checks that a register holds a whole number from 0 to below
// 2^width. If pushLimit is not nil, it pushes a lower limit to use instead.
func (g *generator) guardIndex(r int, width uint8, pushLimit func()) {
	f := g.fact(r)
	if pushLimit == nil {
		if f.isIndex(width) {
			return
		}
		pushLimit = func() { g.Emit("i64.const %", 1<<width) }
	}
	if f.isConstant && f.width == 0 || !f.mayBe(heap.NumID) {
		g.Emit("1")
		g.failIf()
		g.setConstant(r, heap.Int(0))
		return
	}

	if f.width > 0 {
		g.hold(r, asWhole)
	} else {
		// Anything but a whole number, -0 included, comes back different.
		g.load(r)
		g.pushFloat(r)
		g.Emit("f64.const two52 f64.add tee % i64.reinterpret_f64 i64.const two52 i64.sub set %", g.scratchFloat, g.local(r, asWhole))
		g.Emit("$ f64.const two52 f64.sub i64.reinterpret_f64", g.scratchFloat)
		g.pushBoxed(r)
		g.Emit("i64.ne")
		g.failIf()
	}
	if f = g.fact(r); f.isConstant {
		g.pushWhole(r)
	} else {
		g.Emit("$", g.local(r, asWhole))
	}
	pushLimit()
	g.Emit("i64.ge_u")
	g.failIf()

	if g.learn(r, heap.NumID, 0); !f.isConstant {
		if f.width == 0 || f.width > width {
			f.width = width
		}
		f.forms, f.mayBeNegative = f.forms|asWhole, false
	}
}
