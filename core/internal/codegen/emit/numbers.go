package emit

import (
	"math"
	"strings"

	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
)

var roundingCode = map[string]string{
	"Num.abs": "f64.abs", "Num.sqrt": "f64.sqrt", "Num.floor": "f64.floor", "Num.ceil": "f64.ceil", "Num.truncate": "f64.trunc",
}

// getterCode holds getters that read the number as each "$". Those named "is…" give a truth.
var getterCode = map[string]string{
	"Num.sign":       "$ f64.const 0 f64.gt $ f64.const 0 f64.lt i32.sub f64.convert_i32_s",
	"Num.fraction":   "$ $ f64.trunc f64.sub f64.const 0 $ $ f64.trunc f64.ne select $ f64.copysign",
	"Num.isInteger":  "$ $ f64.trunc f64.sub f64.const 0 f64.eq",
	"Num.isInfinity": "$ f64.abs f64.const infinity f64.eq",
	"Num.isNan":      "$ $ f64.ne",
}

var mathFunctions = map[string]string{
	"Num.sin": "sin", "Num.cos": "cos", "Num.tan": "tan", "Num.asin": "asin", "Num.acos": "acos", "Num.atan": "atan",
	"Num.cbrt": "cbrt", "Num.log2": "log2", "Num.exp": "exp", "Num.log": "log", "Num.pow(_)": "pow", "Num.atan(_)": "atan2",
}

// numberInLine is inLine for the methods of Num.
func (g *Generator) numberInLine(name string, to, x int) func() {
	y := x + 1
	if code, ok := roundingCode[name]; ok {
		return func() {
			if f := g.Fact(x); f.IsIndex(analysis.MaxWidth) && name != "Num.sqrt" {
				g.move(to, x)
				return
			}
			g.pushFloat(x)
			g.Emit(code)
			g.setFloat(to)
		}
	}
	if code, ok := getterCode[name]; ok {
		return func() {
			n := g.scratchFloat
			g.pushFloat(x)
			g.Emit("set %", n)
			if g.Emit(code, n, n, n, n, n); strings.HasPrefix(name, "Num.is") {
				g.setTruth(to)
			} else {
				g.setFloat(to)
			}
		}
	}
	if function, ok := mathFunctions[name]; ok {
		return func() { g.mathFunction(function, to, x) }
	}
	switch name {
	case "Num.round":
		return func() {
			// Just under a half, or the number just under a half would round up.
			g.pushFloat(x)
			g.Emit("tee % f64.const % $ f64.copysign f64.add f64.trunc", g.scratchFloat,
				int(math.Float64bits(0.5)-1), g.scratchFloat)
			g.setFloat(to)
		}
	case "Num.min(_)", "Num.max(_)":
		return func() { g.extreme(to, x, y, name == "Num.min(_)") }
	case "Num.clamp(_,_)":
		return func() { g.clamp(to, x) }
	case "Num.~":
		return func() {
			g.guardBits(x)
			g.pushBits(x)
			g.Emit("-1 i32.xor i64.extend_i32_u")
			g.setWhole(to, 32)
		}
	case "Num...(_)", "Num....(_)":
		return func() {
			g.guardNumber(y)
			g.allocate(support.RangeSize, g.scratch32)
			g.Emit("$", g.scratch32)
			g.storeValue(x, support.RangeFrom)
			g.Emit("$", g.scratch32)
			g.storeValue(y, support.RangeTo)
			isInclusive := 0
			if name == "Num...(_)" {
				isInclusive = 1
			}
			g.Emit("$ % i32.store8 range.isInclusive", g.scratch32, isInclusive)
			g.setNew(to, heap.RangeID)
		}
	}
	return nil
}

// mathFunction leaves NaN results to Go, where C's special cases are known.
func (g *Generator) mathFunction(function string, to, x int) {
	arity := 1 + g.in.ArgumentCount()
	g.guardNumber(x + arity - 1)
	for i := range arity {
		g.pushFloat(x + i)
	}
	g.callMath(function, arity)
	g.setFloatUnlessNaN(to)
}

// setFloatUnlessNaN pops a float, and fails if it is a NaN.
func (g *Generator) setFloatUnlessNaN(to int) {
	g.Emit("tee % $ f64.ne", g.scratchFloat, g.scratchFloat)
	g.failIf()
	g.Emit("$", g.scratchFloat)
	g.setFloat(to)
}

func (g *Generator) extreme(to, x, y int, isMinimum bool) {
	g.guardNumber(y)
	for range 2 {
		g.pushFloat(x)
		g.pushFloat(y)
	}
	if isMinimum {
		g.Emit("f64.le select")
	} else {
		g.Emit("f64.gt select")
	}
	g.setFloat(to)
}

func (g *Generator) clamp(to, x int) {
	low, high := x+1, x+2
	g.guardNumber(low)
	g.guardNumber(high)
	for _, r := range [...]int{low, high, x, x, high} {
		g.pushFloat(r)
	}
	g.Emit("f64.gt select")
	g.pushFloat(x)
	g.pushFloat(low)
	g.Emit("f64.lt select")
	g.setFloat(to)
}
