package emit

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// Bounds on inlining, in instructions and in frames.
const (
	tinyCallee     = 14
	smallCallee    = 70
	inliningBudget = 300
	maxInlineDepth = 6
)

// receiver returns the register of the current call's receiver. Its arguments
// follow, and its link precedes it.
func (g *Generator) receiver() int { return g.reg(g.in.Top) + 1 }

// caseTop returns the first register that is dead between the cases of the
// current instruction.
func (g *Generator) caseTop() int {
	if g.in.Op.IsOperator() {
		return g.receiver() + 1 + g.in.ArgumentCount()
	}
	return g.liveTop
}

// openDone opens the label at which the current call has its result.
func (g *Generator) openDone() *analysis.Label {
	g.variant++
	return g.open(g.label(g.index, analysis.DoneLabel, g.reg(max(g.in.Top, g.in.A+1))))
}

// isOpenEnded reports whether the current instruction must handle anything,
// rather than only what its profile has.
func (g *Generator) isOpenEnded() bool {
	return g.target.Eager || g.in.Flags&(interp.Unpredictable|interp.Megamorphic) != 0
}

func (g *Generator) methodCall() {
	if g.in.K == 0 && !g.isOpenEnded() {
		// Code that has never run has no profile, and may never run.
		g.giveUp(true)
		return
	}
	g.dispatchOnReceiver()
}

// dispatchOnReceiver compiles a call, with a case for each class it has met.
func (g *Generator) dispatchOnReceiver() {
	receiver := g.receiver()
	if f := g.Fact(receiver); f.Class != 0 {
		g.invoke(f.ClassID())
		return
	}
	if !g.vm.OverridesEquality && g.vm.Signature(interp.Symbol(g.in)) == "is(_)" {
		g.invoke(heap.ObjectID)
		return
	}
	classes, _ := g.vm.Profile(g.scope.fn, g.pc())
	isOpenEnded := g.isOpenEnded() || len(classes) == 0
	if len(classes) == 1 && !isOpenEnded {
		g.guardClass(receiver, classes[0])
		g.invoke(classes[0])
		return
	}
	done := g.openDone()
	g.polymorphism++
	for i, id := range classes {
		g.classCase(receiver, id, true, i == len(classes)-1 && !isOpenEnded, done, func() { g.invoke(id) })
	}
	g.polymorphism--
	if g.IsReachable {
		g.send()
	}
	g.bind(done)
}

// invoke compiles the current call for a receiver whose methods are a class's.
func (g *Generator) invoke(id heap.ClassID) {
	g.dependOnClass(id)
	method := g.vm.Lookup(id, interp.Symbol(g.in))
	g.verifyMethod(id, method)
	switch {
	case method == 0:
		g.giveUp(false)
	case method.Kind() == heap.CodeMethod:
		callee := g.vm.Function(heap.Addr(method))
		g.verifyCallee(callee, false)
		g.callFunction(callee)
	case method.Kind() == heap.ClosureMethod:
		g.callClosure()
	default:
		g.callBuiltIn(method)
	}
}

func (g *Generator) callClosure() {
	closure := g.receiver()
	call := func(callee *interp.Function) {
		g.dependOnCode(callee.Addr)
		if g.verifyCallee(callee, true); callee.Arity > g.in.ArgumentCount() {
			g.giveUp(false)
		} else {
			g.callFunction(callee)
		}
	}
	if code := g.Fact(closure).Callee; code != 0 {
		call(g.vm.Function(code))
		return
	}
	_, callees := g.vm.Profile(g.scope.fn, g.pc())
	if len(callees) == 1 && !g.isOpenEnded() {
		g.guardCallee(closure, callees[0].Addr)
		call(callees[0])
		return
	}

	done := g.openDone()
	g.load(closure)
	g.polymorphism++
	for _, callee := range callees {
		g.variant++
		next := g.open(g.label(g.index, analysis.NextCaseLabel, g.caseTop()))
		g.pushAddress(closure)
		g.Emit("i32.load closure.code % i32.ne", int(callee.Addr))
		g.jumpIf(next)
		call(callee)
		g.jump(done)
		g.bind(next)
	}
	g.polymorphism--

	g.pushAddress(closure)
	g.Emit("i32.load closure.code tee % i32.load code.arity % i32.gt_u", g.scratch32, g.in.ArgumentCount())
	g.leaveIf(interp.ExitBefore, false)
	link := (closure - 1) * valueSize
	g.flushForCall()
	g.Emit("$ % i32.store % $ $ i32.store %", fpLocal, int(g.pc()), link, fpLocal, g.scratch32, link+valueSize/2)
	g.pushNewFrame()
	g.Emit("$ i32.load16_u code.slot call_indirect type.function", g.scratch32)
	g.takeResult(g.reg(g.in.A))
	g.bind(done)
}

func (g *Generator) callFunction(callee *interp.Function) {
	g.dependOnCode(callee.Addr)
	// A link is as good as a constant: inlined, it is stored only when needed.
	g.setConstant(g.receiver()-1, heap.Value(callee.Addr)<<32|heap.Value(g.pc()))
	if g.shouldInline(callee) {
		g.inline(callee)
		return
	}
	g.target.HistoryOf(callee).IsCalled = true
	g.flush(0, g.receiver()+1+g.in.ArgumentCount())
	g.pushNewFrame()
	if callee == g.Unit.Fn && g.Unit.Region == WholeFunction {
		g.Emit("call %", g.Self)
	} else {
		g.Emit("% i32.load16_u code.slot call_indirect type.function", int(callee.Addr))
	}
	g.takeResult(g.reg(g.in.A))
}

// flushForCall writes back all but the link, for a call that stores its own.
func (g *Generator) flushForCall() {
	g.flush(0, g.receiver()-1)
	g.flush(g.receiver(), g.receiver()+1+g.in.ArgumentCount())
}

// pushNewFrame pushes the parameters of a generated function.
func (g *Generator) pushNewFrame() {
	g.Emit("$ % i32.add $ % i32.add", fpLocal, g.receiver()*valueSize, g.calleeBudget, g.scope.depth+1)
}

// pushCallSite pushes the frame, the budget and the current instruction.
func (g *Generator) pushCallSite() {
	g.Emit("$ % i32.add $ % i32.add %", fpLocal, g.scope.Base*valueSize, g.calleeBudget, g.scope.depth, int(g.pc()))
}

// takeResult pops what a call returned. If that is Fail the callee has exited,
// and this frame, which is all in memory, follows it.
func (g *Generator) takeResult(r int) {
	g.Emit("tee % i64.const fail i64.eq br_if % $", g.scratch64, g.unwindBlock, g.scratch64)
	g.Keep(g.reg(g.in.Top))
	g.Newest = 0
	g.setUnknown(r)
}

// send compiles a call that looks its method up as it runs.
func (g *Generator) send() {
	g.flushForCall()
	g.pushCallSite()
	g.Emit("% %", int(interp.Symbol(g.in)), g.in.ArgumentCount())
	g.call("send")
	g.takeResult(g.reg(g.in.A))
}

// callGo runs a routine or a primitive on the registers from first on, which
// must be in the frame. Its result is in the scratch local.
func (g *Generator) callGo(routine heap.Method, first int) {
	g.Emit("% % $ % i32.add", int(g.vm.ID), int(routine), fpLocal, first*valueSize)
	g.call("code_call")
	g.checkResult()
}

func (g *Generator) shouldInline(callee *interp.Function) bool {
	size, receiver := len(callee.Code), g.receiver()
	if g.scope.depth >= maxInlineDepth || receiver+callee.Registers+bytecode.OperatorWindow >= analysis.MaxRegisters {
		return false
	}
	recursions := 0
	for s := g.scope; s != nil; s = s.parent {
		if s.fn == callee {
			recursions++
		}
	}
	if size <= tinyCallee && recursions == 0 && !analysis.HasLoop(callee.Code) {
		return g.Instrs < 3*inliningBudget
	}
	if size > smallCallee || recursions > 1 || g.Instrs+size > inliningBudget || g.polymorphism > 1 {
		return false
	}
	// A loop is worth a copy for the sake of the function that it is to call.
	if analysis.HasLoop(callee.Code) {
		if g.loopDepth >= analysis.MaxLoopNest || analysis.RegionEnd(callee.Code, 0, size) < size {
			return false
		}
		for i := range g.in.ArgumentCount() {
			if g.Fact(receiver+1+i).Callee != 0 {
				return recursions == 0
			}
		}
		return false
	}
	isHot := g.target.HistoryOf(callee).IsHot || g.target.Eager
	// One sizeable callee within another is worth it only for a closure.
	return isHot && (!g.scope.isWithinSizeable || g.Fact(receiver).Callee != 0)
}

func (g *Generator) inline(callee *interp.Function) {
	g.variant++
	caller, inlined := g.position, g.scope.inlinedAt(g.index)
	s := *inlined
	for s != nil && (s.fn != callee || s.variant != g.variant) {
		s = s.next
	}
	if s == nil {
		s = newScope(callee, 0, len(callee.Code))
		s.parent, s.Base, s.depth, s.destination = caller.scope, g.receiver(), caller.scope.depth+1, g.reg(g.in.A)
		s.isWithinSizeable = caller.scope.isWithinSizeable || len(callee.Code) > 2*tinyCallee
		s.variant, s.next, *inlined = g.variant, *inlined, s
		g.target.HistoryOf(callee).IsInlined = true
	}
	s.done = g.openDone()
	g.noteFrame(s)
	g.scope = s
	g.openSequence(0, s.End)
	g.sequence(0, s.End)
	g.position = caller
	g.bind(s.done)
}

func (g *Generator) returnValue(r int) {
	if s := g.scope; s.parent != nil {
		g.move(s.destination, r)
		g.jump(s.done)
		return
	}
	g.pushBoxed(r)
	g.Emit("return")
	g.IsReachable = false
}

// attempt compiles the current instruction by a fast way, which may fail before
// it has changed anything. If it has been seen to, a slow way follows.
func (g *Generator) attempt(fast, slow func()) {
	if !g.isOpenEnded() {
		fast()
		return
	}
	done := g.openDone()
	slowPath := g.open(g.label(g.index, analysis.SlowLabel, g.caseTop()))
	g.slowPath = slowPath
	fast()
	g.slowPath = nil
	g.jump(done)
	if g.bind(slowPath); g.IsReachable {
		slow()
	}
	g.bind(done)
}
