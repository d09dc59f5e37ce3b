package core

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// host is a VM as the interpreter sees it: the callbacks of its Config.
type host VM

// bindingCost is what the host is taken to spend on each binding. Charging for
// it keeps a script that declares classes in a loop within its memory limit.
const bindingCost = 128

func (h *host) ResolveModule(importer, name string) (string, bool) {
	if h.config.ResolveModule == nil {
		return name, true
	}
	return h.config.ResolveModule(importer, name)
}

func (h *host) LoadModule(name string) ([]byte, bool) {
	if h.config.LoadModule == nil {
		return nil, false
	}
	h.isLoading = true
	source, found := h.config.LoadModule(name)
	h.isLoading = false
	return source, found
}

func (h *host) BindForeignMethod(module, class string, isStatic bool, signature string) uint32 {
	if h.config.BindForeignMethod == nil {
		return noBinding
	}
	return h.charge(h.config.BindForeignMethod(module, class, isStatic, signature))
}

func (h *host) bindMissing(class heap.ClassID, signature string) uint32 {
	open, isOpen := h.open[class]
	if !isOpen {
		return noBinding
	}
	return h.BindForeignMethod(open.module, string(open.class.Class().Name.Bytes()), open.isStatic, signature)
}

func (h *host) BindForeignClass(module, class string) uint32 {
	if h.config.BindForeignClass == nil {
		return noBinding
	}
	return h.charge(h.config.BindForeignClass(module, class))
}

func (h *host) charge(binding Binding) uint32 {
	if binding >= 1<<29 {
		return noBinding
	}
	if binding > h.lastBinding {
		h.lastBinding, h.bindings = binding, h.bindings+1
		h.machine.Charge(bindingCost)
	}
	return uint32(binding)
}

func (h *host) CallForeign(method uint32) {
	m, receiver := h.machine, NoObject
	if v := m.Slots[m.SlotBase]; m.IsForeign(v) {
		receiver = v.Foreign().Object
	}
	h.config.CallForeign(h.config.ID, Binding(method), receiver)
}

func (h *host) Write(text []byte) {
	if h.config.Write != nil {
		h.config.Write(text)
	}
}

func (h *host) ReportCompileErrors(module string, errors []syntax.Error) {
	for _, e := range errors {
		(*VM)(h).report(Report{CompileReport, module, e.Line, e.Column, e.Length, e.Message})
	}
}

func (h *host) Finalize(object uint32) {
	// A stand-in can outlive the object that it was given for.
	h.standIns.remove(object)
	switch {
	case h.config.Finalize == nil:
	case h.defersFinalizers:
		h.unfinalized = append(h.unfinalized, object)
	default:
		h.refusal = errFinalizing
		h.config.Finalize(object)
		h.refusal = nil
	}
}

func (h *host) MarkRoots() {
	m, t := h.machine, &h.handles
	m.Mark(h.lastAbort)
	for _, open := range h.open {
		m.Mark(open.class)
	}
	h.markHandles(false)
	if m.IsMarking {
		h.markReferencesInCycle()
		return
	}
	if t.referenced = 0; t.references == 0 {
		return
	}
	// References come last, to learn what nothing else keeps alive. If a limit
	// stops either trace, the collector's own finishes it or stops too.
	isTraced := m.Trace()
	others := m.MarkedBytes()
	h.markHandles(true)
	if isTraced && m.Trace() {
		t.referenced = m.MarkedBytes() - others
	}
}

// markReferencesInCycle holds them back until the rest has been traced once.
// What they are then found to keep alive includes some of what is new.
func (h *host) markReferencesInCycle() {
	m, t := h.machine, &h.handles
	if m.Rescans() == 1 && t.references > 0 {
		t.markedBefore = m.MarkedBytes()
	} else if m.Rescans() <= 1 {
		t.markedBefore = 0
	}
	if m.Rescans() > 0 {
		h.markHandles(true)
	}
}

func (h *host) markHandles(areReferences bool) {
	for i := range h.handles.entries {
		if entry := &h.handles.entries[i]; entry.isReference == areReferences {
			h.machine.Mark(entry.value)
		}
	}
}

func (h *host) ForgetUnmarked() {
	h.standIns.forgetUnmarked()
	if m, t := h.machine, &h.handles; m.IsMarking {
		if t.referenced = 0; t.markedBefore > 0 {
			t.referenced = max(m.MarkedBytes()-t.markedBefore, 0)
		}
	}
}

func (h *host) Interrupted() bool {
	h.refusal = errInterrupted
	stop := h.config.Interrupt()
	h.refusal = nil
	return stop
}

func (h *host) Now() float64 { return h.config.Now() }
