package wasmhost

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// The results of resolve_module and load_module.
const (
	answerNone = iota
	answerGiven
	answerUnchanged
)

// arguments are those of an import, after the VM.
type arguments struct {
	in    *Instance
	stack []uint64
}

func (a arguments) int(i int) int { return int(int32(a.stack[i])) }

func (a arguments) text(i int) string {
	return string(a.in.bytes(uint32(a.stack[i]), uint32(a.stack[i+1])))
}

// vmImports are the imports whose first argument is a VM. The result of one
// that has none is ignored.
var vmImports = map[string]func(*VM, arguments) uint64{
	"write": func(vm *VM, a arguments) uint64 {
		if vm.config.Write != nil {
			vm.config.Write(a.text(0))
		} else {
			vm.Output = append(vm.Output, a.text(0)...)
		}
		return 0
	},
	"report": func(vm *VM, a arguments) uint64 {
		vm.Reports = append(vm.Reports, Report{ReportKind(a.int(0)), a.text(1), a.int(3), a.int(4), a.int(5), a.text(6)})
		return 0
	},
	"interrupt": func(vm *VM, _ arguments) uint64 { return uint64(number(vm.config.Interrupt())) },
	"resolve_module": func(vm *VM, a arguments) uint64 {
		if vm.config.Resolve == nil {
			return answerUnchanged
		}
		name, ok := vm.config.Resolve(a.text(0), a.text(2))
		return vm.answer([]byte(name), ok)
	},
	"load_module": func(vm *VM, a arguments) uint64 {
		if vm.config.Load == nil {
			return answerNone
		}
		return vm.answer(vm.config.Load(a.text(0)))
	},
	"bind_class": func(vm *VM, a arguments) uint64 {
		if vm.config.BindClass == nil {
			return 0
		}
		return vm.bind(vm.config.BindClass(a.text(0), a.text(2)))
	},
	"bind_method": func(vm *VM, a arguments) uint64 {
		if vm.config.BindMethod == nil {
			return 0
		}
		return vm.bind(vm.config.BindMethod(a.text(0), a.text(2), a.int(4) != 0, a.text(5)))
	},
	"call_foreign": func(vm *VM, a arguments) uint64 {
		vm.bindings[a.int(0)-1](vm)
		return 0
	},
	"finalize": func(vm *VM, a arguments) uint64 {
		if vm.config.Finalize != nil {
			vm.config.Finalize(uint32(a.int(0)))
		}
		return 0
	},
	"code_load":    func(vm *VM, a arguments) uint64 { return uint64(number(vm.loadCode([]byte(a.text(0))))) },
	"code_enter":   func(vm *VM, _ arguments) uint64 { vm.enterCode(); return 0 },
	"code_release": func(vm *VM, _ arguments) uint64 { vm.releaseCode(); return 0 },
}

var started = time.Now()

// instantiateHost supplies the imports of the "host" namespace, with the
// types that the module declares for them.
func instantiateHost(ctx context.Context, runtime wazero.Runtime, wren wazero.CompiledModule) error {
	builder := runtime.NewHostModuleBuilder("host")
	for _, definition := range wren.ImportedFunctions() {
		namespace, name, _ := definition.Import()
		if namespace != "host" {
			continue
		}
		fn := hostFunction(name)
		if fn == nil {
			return fmt.Errorf("unknown import host.%s", name)
		}
		builder.NewFunctionBuilder().WithGoFunction(fn, definition.ParamTypes(), definition.ResultTypes()).Export(name)
	}
	_, err := builder.Instantiate(ctx)
	return err
}

func hostFunction(name string) api.GoFunc {
	switch vmImport := vmImports[name]; {
	case name == "now":
		return func(_ context.Context, stack []uint64) {
			stack[0] = api.EncodeF64(time.Since(started).Seconds() * 1000)
		}
	case name == "misuse":
		return func(ctx context.Context, stack []uint64) {
			a := arguments{ctx.Value(instanceKey{}).(*Instance), stack}
			a.in.misuse = &Misuse{MisuseKind(a.int(0)), a.text(1)}
		}
	case vmImport != nil:
		return func(ctx context.Context, stack []uint64) {
			in := ctx.Value(instanceKey{}).(*Instance)
			stack[0] = vmImport(in.vms[uint32(stack[0])], arguments{in, stack[1:]})
		}
	}
	return nil
}

func (vm *VM) answer(data []byte, ok bool) uint64 {
	if !ok {
		return answerNone
	}
	address, err := vm.stage(data)
	if err != nil {
		panic(err)
	}
	reply := vm.in.bytes(vm.in.reply, replySize)
	binary.LittleEndian.PutUint32(reply[replyAddress:], address)
	binary.LittleEndian.PutUint32(reply[replyLength:], uint32(len(data)))
	return answerGiven
}

func (vm *VM) bind(method Method) uint64 {
	if method == nil {
		return 0
	}
	vm.bindings = append(vm.bindings, method)
	return uint64(len(vm.bindings))
}

// loadCode panics at an invalid module, which a real host would take for a
// refusal: here it is a fault of the generator that a test must show.
func (vm *VM) loadCode(binary []byte) bool {
	if vm.config.RefuseCode {
		return false
	}
	ctx := experimental.WithImportResolver(vm.in.ctx, func(namespace string) api.Module {
		switch {
		case namespace == "wren":
			return vm.in.module
		case namespace == "support" && len(vm.code) > 0:
			return vm.code[0]
		}
		return nil
	})
	module, err := vm.in.parent.instantiateCode(ctx, binary, len(vm.code) == 0)
	if err != nil {
		panic(fmt.Errorf("generated code: %w", err))
	}
	vm.code = append(vm.code, module)
	vm.CodeLoads++
	return true
}

func (m *Module) instantiateCode(ctx context.Context, binary []byte, isFirst bool) (api.Module, error) {
	config := wazero.NewModuleConfig().WithName("")
	if !isFirst {
		return m.runtime.InstantiateWithConfig(ctx, binary, config)
	}
	compile, _ := m.firstModules.LoadOrStore(string(binary), sync.OnceValues(func() (wazero.CompiledModule, error) {
		return m.runtime.CompileModule(ctx, binary)
	}))
	compiled, err := compile.(func() (wazero.CompiledModule, error))()
	if err != nil {
		return nil, err
	}
	return m.runtime.InstantiateModule(ctx, compiled, config)
}

func (vm *VM) enterCode() {
	vm.CodeEntries++
	var enter api.Function
	if last := len(vm.entries) - 1; last >= 0 {
		enter, vm.entries = vm.entries[last], vm.entries[:last]
	} else {
		enter = vm.code[0].ExportedFunction("enter")
	}
	if err := enter.CallWithStack(vm.in.ctx, nil); err != nil {
		panic(fmt.Errorf("generated code: %w", err))
	}
	vm.entries = append(vm.entries, enter)
}

func (vm *VM) releaseCode() {
	for _, module := range slices.Backward(vm.code) {
		if err := module.Close(vm.in.ctx); err != nil {
			panic(err)
		}
	}
	vm.code, vm.entries = nil, nil
}

// instantiateMath supplies the functions of JavaScript's Math.
func instantiateMath(ctx context.Context, runtime wazero.Runtime) error {
	builder := runtime.NewHostModuleBuilder("math")
	for name, fn := range map[string]any{
		"acos": math.Acos, "asin": math.Asin, "atan": math.Atan, "atan2": math.Atan2, "cbrt": math.Cbrt,
		"cos": math.Cos, "exp": math.Exp, "log": math.Log, "log2": math.Log2, "pow": math.Pow,
		"sin": math.Sin, "tan": math.Tan,
	} {
		builder.NewFunctionBuilder().WithFunc(fn).Export(name)
	}
	_, err := builder.Instantiate(ctx)
	return err
}
