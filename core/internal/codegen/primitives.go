package codegen

import (
	"math"
	"unsafe"

	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// elementWidth bounds the index of any list or map, and textWidth of any string.
const elementWidth, textWidth = 28, 31

// callBuiltIn compiles a call to a method that is not written in Wren: in line
// if it is one of the hottest, then through the support module, then in Go.
func (g *generator) callBuiltIn(method heap.Method) {
	name := g.vm.BuiltInName(method)
	to, receiver, count := g.reg(g.in.A), g.receiver(), g.in.ArgumentCount()
	outOfLine := func() {
		switch {
		case method.Kind() != heap.PrimitiveMethod:
			g.flushForCall()
			g.pushCallSite()
			g.Emit("%", int(method))
			if method.Kind() == heap.ForeignMethod {
				g.call("host")
			} else {
				g.call("control")
			}
			g.takeResult(to)
			return
		case shared.byName[name] != nil:
			for i := range 1 + count {
				g.pushBoxed(receiver + i)
			}
			g.Emit("%", int(method))
			g.call(name)
			g.checkResult()
		default:
			g.flush(receiver, receiver+1+count)
			g.callGo(method, receiver)
		}
		g.Emit("$", g.scratch64)
		if g.setUnknown(to); name == "String.+(_)" {
			g.learn(to, heap.StringID, 0)
		}
	}
	if inLine := g.inLine(name, to, receiver); inLine != nil {
		g.attempt(inLine, outOfLine)
	} else {
		outOfLine()
	}
}

var roundingCode = map[string]string{
	"Num.abs": "f64.abs", "Num.sqrt": "f64.sqrt", "Num.floor": "f64.floor", "Num.ceil": "f64.ceil", "Num.truncate": "f64.trunc",
}

var mathFunctions = map[string]string{
	"Num.sin": "sin", "Num.cos": "cos", "Num.tan": "tan", "Num.asin": "asin", "Num.acos": "acos", "Num.atan": "atan",
	"Num.exp": "exp", "Num.log": "log", "Num.pow(_)": "pow", "Num.atan(_)": "atan2",
}

// inLine returns a function that compiles the common cases of a built-in
// method, or nil.
func (g *generator) inLine(name string, to, receiver int) func() {
	argument := receiver + 1
	count := func(load string, width uint8) func() {
		return func() {
			g.pushAddress(receiver)
			g.Emit(load)
			g.setWhole(to, width)
		}
	}
	switch name {
	case "Fn.new(_)":
		return func() {
			g.guardClass(argument, heap.FnID)
			g.move(to, argument)
		}
	case "Fiber.isDone":
		return func() {
			g.pushAddress(receiver)
			g.Emit("i32.load fiber.pc i32.eqz")
			g.setTruth(to)
		}
	case "List.count":
		return count("i64.load32_u list.count", elementWidth)
	case "Map.count":
		return count("i64.load32_u map.count", elementWidth)
	case "String.byteCount_":
		return count("i64.load32_u string.length", textWidth)
	case "List.add(_)":
		return func() {
			g.appendElement(receiver, argument)
			g.move(to, argument)
		}
	case "List.iteratorValue(_)":
		return func() { g.getElement(to, receiver, argument) }
	case "List.iterate(_)":
		return func() { g.iterate(to, receiver, "i64.load32_u list.count", false) }
	case "String.iterateByte_(_)", "String.iterate(_)":
		return func() { g.iterate(to, receiver, "i64.load32_u string.length", name == "String.iterate(_)") }
	case "String.[_]", "String.iteratorValue(_)":
		return func() {
			g.pushByte(receiver, argument, true)
			g.Emit("character.size i32.mul base state.characters i32.add i32.add")
			g.setObject(to, heap.StringID)
		}
	case "String.byteAt_(_)", "String.codePointAt_(_)":
		return func() {
			g.pushByte(receiver, argument, name != "String.byteAt_(_)")
			g.Emit("i64.extend_i32_u")
			g.setWhole(to, 8)
		}
	case "Map.keyIteratorValue_(_)":
		return func() { g.mapEntry(to, receiver, "i64.load entry.key") }
	case "Map.valueIteratorValue_(_)":
		return func() { g.mapEntry(to, receiver, "i64.load entry.value") }
	case "Range.iteratorValue(_)":
		return func() { g.move(to, argument) }
	case "Range.iterate(_)":
		return func() { g.iterateRange(to, receiver) }
	}
	return g.numberInLine(name, to, receiver)
}

func (g *generator) numberInLine(name string, to, x int) func() {
	y := x + 1
	if code, ok := roundingCode[name]; ok {
		return func() {
			if f := g.fact(x); f.isIndex(maxWidth) && name != "Num.sqrt" {
				g.move(to, x)
				return
			}
			g.pushFloat(x)
			g.Emit(code)
			g.setFloat(to)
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
			g.allocate(int(unsafe.Sizeof(heap.Range{})), g.scratch32)
			g.Emit("$", g.scratch32)
			g.storeValue(x, int(unsafe.Offsetof(heap.Range{}.From)))
			g.Emit("$", g.scratch32)
			g.storeValue(y, int(unsafe.Offsetof(heap.Range{}.To)))
			g.Emit("$ % i32.store8 range.isInclusive", g.scratch32, len("Num....(_)")-len(name))
			g.setNew(to, heap.RangeID)
		}
	}
	return nil
}

// mathFunction leaves NaN results to Go, where C's special cases are known.
func (g *generator) mathFunction(function string, to, x int) {
	arity := 1 + g.in.ArgumentCount()
	g.guardNumber(x + arity - 1)
	for i := range arity {
		g.pushFloat(x + i)
	}
	g.callMath(function, arity)
	g.Emit("tee % $ f64.ne", g.scratchFloat, g.scratchFloat)
	g.failIf()
	g.Emit("$", g.scratchFloat)
	g.setFloat(to)
}

func (g *generator) extreme(to, x, y int, isMinimum bool) {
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

// guardBelow checks that index is below a count that load reads from object.
func (g *generator) guardBelow(index, object int, load string, width uint8) {
	g.load(object)
	g.guardIndex(index, width, func() {
		g.pushAddress(object)
		g.Emit(load)
	})
}

func (g *generator) pushElementAddress(list, index int) {
	g.pushAddress(list)
	g.Emit("i32.load list.data")
	g.pushBits(index)
	g.Emit("3 i32.shl i32.add")
}

func (g *generator) getElement(to, list, index int) {
	g.guardClass(list, heap.ListID)
	g.guardBelow(index, list, "i64.load32_u list.count", elementWidth)
	g.pushElementAddress(list, index)
	g.Emit("i64.load 0")
	g.setUnknown(to)
}

func (g *generator) setElement(to, list, index, value int) {
	g.guardClass(list, heap.ListID)
	g.guardBelow(index, list, "i64.load32_u list.count", elementWidth)
	g.pushElementAddress(list, index)
	g.storeValue(value, 0)
	g.move(to, value)
}

func (g *generator) appendElement(list, value int) {
	g.pushAddress(list)
	g.Emit("tee % i32.load list.count tee % $ i32.load list.capacity i32.eq if $",
		g.scratch32, g.otherScratch32, g.scratch32, g.scratch32)
	g.call("growList")
	g.Emit("i32.eqz")
	g.leaveIf(interp.ExitBefore, false)
	g.Emit("end $ $ 1 i32.add i32.store list.count $ i32.load list.data $ 3 i32.shl i32.add",
		g.scratch32, g.otherScratch32, g.scratch32, g.otherScratch32)
	g.storeValue(value, 0)
}

// pushByte pushes a byte of a string. With isASCII, any other fails.
func (g *generator) pushByte(text, index int, isASCII bool) {
	g.guardBelow(index, text, "i64.load32_u string.length", textWidth)
	g.pushAddress(text)
	g.Emit("i32.load string.data")
	g.pushBits(index)
	g.Emit("i32.add i32.load8_u 0")
	if isASCII {
		g.Emit("tee % 0x80 i32.ge_u", g.scratch32)
		g.failIf()
		g.Emit("$", g.scratch32)
	}
}

func (g *generator) mapEntry(to, table int, load string) {
	g.guardBelow(table+1, table, "i64.load32_u map.capacity", elementWidth)
	g.pushAddress(table)
	g.Emit("i32.load map.entries")
	g.pushBits(table + 1)
	g.Emit("entry.size i32.mul i32.add tee % i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u", g.scratch32)
	g.failIf()
	g.Emit("$", g.scratch32)
	g.Emit(load)
	g.setUnknown(to)
}

// iterate steps an iterator that is null or an index, to the next index below
// the count that load reads, or to false. With isText, it fails rather than
// step into the middle of a character.
func (g *generator) iterate(to, sequence int, load string, isText bool) {
	at := sequence + 1
	g.load(at)
	g.pushBoxed(at)
	g.Emit("i64.const null i64.eq if.i64 i64.const 0 else")
	g.pushFloat(at)
	g.Emit(`f64.const two52 f64.add tee % i64.reinterpret_f64 i64.const two52 i64.sub tee %
		i64.const 31 i64.shr_u i64.const 0 i64.ne $ f64.const two52 f64.sub`, g.scratchFloat, g.scratch64, g.scratchFloat)
	g.pushFloat(at)
	g.Emit("f64.ne i32.or")
	g.failIf()
	g.Emit("$ i64.const 1 i64.add end tee %", g.scratch64, g.scratch64)
	g.pushAddress(sequence)
	g.Emit(load)
	g.Emit("i64.lt_u if.i64")
	if isText {
		g.pushAddress(sequence)
		g.Emit("i32.load string.data $ i32.wrap_i64 i32.add i32.load8_u 0 0xC0 i32.and 0x80 i32.eq", g.scratch64)
		g.failIf()
	}
	g.Emit("$ f64.convert_i64_s i64.reinterpret_f64 else i64.const false end", g.scratch64)
	g.setUnknown(to)
}

// iterateRange handles a range that goes up.
func (g *generator) iterateRange(to, numbers int) {
	at := numbers + 1
	g.load(at)
	g.pushAddress(numbers)
	g.Emit("tee % f64.load range.from $ f64.load range.to f64.lt i32.eqz", g.scratch32, g.scratch32)
	g.failIf()
	g.pushBoxed(at)
	g.Emit("i64.const null i64.eq if.i64 $ i64.load range.from else", g.scratch32)
	g.pushIsNot(at, heap.NumID)
	g.failIf()
	g.pushFloat(at)
	g.Emit(`f64.const one f64.add tee % $ f64.load range.to f64.gt
		$ $ f64.load range.to f64.eq $ i32.load8_u range.isInclusive i32.eqz i32.and i32.or
		if.i64 i64.const false else $ i64.reinterpret_f64 end end`,
		g.scratchFloat, g.scratch32, g.scratchFloat, g.scratch32, g.scratch32, g.scratchFloat)
	g.setUnknown(to)
}
