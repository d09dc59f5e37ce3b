//go:build wasip1

package main

import "wrenwasm/core"

//go:wasmimport host misuse
func hostMisuse(kind int32, message string)

//go:wasmimport host now
func hostNow() float64

//go:wasmimport host interrupt
func hostInterrupt(vm uint32) bool

//go:wasmimport host write
func hostWrite(vm uint32, text string)

//go:wasmimport host report
func hostReport(vm uint32, kind int32, module string, line, column, length int32, message string)

//go:wasmimport host resolve_module
func hostResolveModule(vm uint32, importer, name string) int32

//go:wasmimport host load_module
func hostLoadModule(vm uint32, name string) int32

//go:wasmimport host bind_class
func hostBindClass(vm uint32, module, className string) uint32

//go:wasmimport host bind_method
func hostBindMethod(vm uint32, module, className string, isStatic bool, signature string) uint32

//go:wasmimport host call_foreign
func hostCallForeign(vm uint32, binding core.Binding, receiver uint32)

//go:wasmimport host finalize
func hostFinalize(vm, object uint32)

//go:wasmimport host code_load
func hostCodeLoad(vm uint32, module string) bool

//go:wasmimport host code_enter
func hostCodeEnter(vm uint32)

//go:wasmimport host code_release
func hostCodeRelease(vm uint32)

// What resolve_module and load_module return.
const (
	answerNone = iota
	answerGiven
	answerUnchanged
)

// callbacks returns a configuration that calls the imports.
func (m *machine) callbacks(pollsInterrupt bool) core.Config {
	id := m.id
	config := core.Config{
		ID:       id,
		CodeHost: m,
		Now:      hostNow,
		ResolveModule: func(importer, name string) (string, bool) {
			switch hostResolveModule(id, importer, name) {
			case answerUnchanged:
				return name, true
			case answerGiven:
				resolved, isValid := borrow(replyWords.address, int(replyWords.length))
				return string(resolved), isValid
			}
			return "", false
		},
		LoadModule: func(name string) ([]byte, bool) {
			if hostLoadModule(id, name) != answerGiven {
				return nil, false
			}
			return take(replyWords.address, replyWords.length)
		},
		BindForeignMethod: func(module, class string, isStatic bool, signature string) core.Binding {
			return core.Binding(hostBindMethod(id, module, class, isStatic, signature))
		},
		BindForeignClass: func(module, class string) core.Binding {
			return core.Binding(hostBindClass(id, module, class))
		},
		CallForeign: hostCallForeign,
		Finalize:    func(object uint32) { hostFinalize(id, object) },
		Write:       func(text []byte) { hostWrite(id, span(text)) },
		Report: func(r core.Report) {
			hostReport(id, int32(r.Kind), r.Module, int32(r.Line), int32(r.Column), int32(r.Length), r.Message)
		},
	}
	if pollsInterrupt {
		config.Interrupt = func() bool { return hostInterrupt(id) }
	}
	return config
}

func (m *machine) LoadCode(module []byte) bool { return hostCodeLoad(m.id, span(module)) }
func (m *machine) EnterCode()                  { hostCodeEnter(m.id) }
func (m *machine) ReleaseCode()                { hostCodeRelease(m.id) }
