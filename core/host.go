package core

import "wrenwasm/core/internal/syntax"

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
		return 0
	}
	return h.charge(h.config.BindForeignMethod(module, class, isStatic, signature))
}

func (h *host) BindForeignClass(module, class string) uint32 {
	if h.config.BindForeignClass == nil {
		return 0
	}
	return h.charge(h.config.BindForeignClass(module, class))
}

func (h *host) charge(binding Binding) uint32 {
	if binding >= 1<<29 {
		return 0
	}
	if binding > h.lastBinding {
		h.lastBinding = binding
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
	if len(h.tracked) > 0 {
		// A stand-in can outlive the object that it was given for.
		delete(h.tracked, object)
	}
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
	h.machine.Mark(h.lastAbort)
	for i := range h.handles.entries {
		h.machine.Mark(h.handles.entries[i].value)
	}
}

func (h *host) ForgetUnmarked() {
	for object, v := range h.tracked {
		if !v.Addr().IsMarked() {
			delete(h.tracked, object)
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
