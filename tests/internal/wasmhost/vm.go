package wasmhost

import (
	"encoding/binary"
	"fmt"
	"math"
	"time"

	"github.com/tetratelabs/wazero/api"
)

// JIT is the jit argument of vm_new.
type JIT int

// The modes.
const (
	JITOn JIT = iota
	JITOff
	JITEager
)

// JITModes lists every mode.
var JITModes = []JIT{JITOn, JITOff, JITEager}

func (j JIT) String() string { return [...]string{"jit", "interpreter", "eager"}[j] }

// Status is what interpret, call and task_resume return.
type Status int

// The statuses.
const (
	Success Status = iota
	CompileError
	RuntimeError
	Waiting
	Paused
)

// ReportKind is the kind argument of the report import.
type ReportKind int

// The kinds of report.
const (
	CompileReport ReportKind = iota
	RuntimeReport
	FrameReport
	LimitReport
	HostAbortReport
)

// A Report is one call of the report import.
type Report struct {
	Kind                 ReportKind
	Module               string
	Line, Column, Length int
	Message              string
}

// A Method is a foreign method or an allocator.
type Method func(*VM)

// Config sets up a VM. Every field may be left out.
type Config struct {
	TimeLimit                 time.Duration
	MemoryLimit, MaxCallDepth int
	JIT                       JIT
	// CollectAlways and HotThreshold stress the collector and the code generator.
	CollectAlways bool
	HotThreshold  int
	// RefuseCode makes code_load fail, as a strict content security policy would.
	RefuseCode bool

	Resolve    func(importer, name string) (resolved string, ok bool)
	Load       func(name string) (source []byte, found bool)
	BindMethod func(module, class string, isStatic bool, signature string) Method
	BindClass  func(module, class string) Method
	Finalize   func(object uint32)
	Interrupt  func() bool
	// Write, if set, gets the output in place of VM.Output.
	Write func(text string)
}

// A VM records what its scripts write and report.
type VM struct {
	ID      uint32
	Output  []byte
	Reports []Report
	// CodeLoads and CodeEntries count the calls of code_load that succeeded,
	// and of code_enter.
	CodeLoads, CodeEntries int

	in       *Instance
	config   Config
	bindings []Method
	code     []api.Module
	entries  []api.Function
}

// NewVM makes a VM.
func (in *Instance) NewVM(config Config) (*VM, error) {
	id, err := in.Call("vm_new", config.TimeLimit.Seconds()*1000, float64(config.MemoryLimit),
		float64(config.MaxCallDepth), float64(config.JIT), number(config.Interrupt != nil),
		number(config.CollectAlways), float64(config.HotThreshold))
	if err != nil {
		return nil, err
	}
	vm := &VM{ID: uint32(id), in: in, config: config}
	in.vms[vm.ID] = vm
	return vm, nil
}

// Free frees the VM and returns how many handles were not released.
func (vm *VM) Free() int {
	unreleased := vm.Int("vm_free")
	delete(vm.in.vms, vm.ID)
	return unreleased
}

// LiveCode returns how many generated modules the VM holds.
func (vm *VM) LiveCode() int { return len(vm.code) }

func number(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// Try calls an export that takes the VM first. A string or []byte among args
// stands for an address and a length, a []float64 for an address and a count.
func (vm *VM) Try(export string, args ...any) (float64, error) {
	numbers := []float64{float64(vm.ID)}
	var data []byte
	var addresses []int
	for _, arg := range args {
		start := float64(len(data))
		count := -1
		switch arg := arg.(type) {
		case int:
			numbers = append(numbers, float64(arg))
		case float64:
			numbers = append(numbers, arg)
		case bool:
			numbers = append(numbers, number(arg))
		case string:
			data, count = append(data, arg...), len(arg)
		case []byte:
			data, count = append(data, arg...), len(arg)
		case []float64:
			for _, n := range arg {
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(n))
			}
			count = len(arg)
		default:
			return 0, fmt.Errorf("cannot pass a %T", arg)
		}
		if count >= 0 {
			addresses = append(addresses, len(numbers))
			numbers = append(numbers, start, float64(count))
		}
	}
	address, err := vm.stage(data)
	if err != nil {
		return 0, err
	}
	for _, i := range addresses {
		numbers[i] += float64(address)
	}
	return vm.in.Call(export, numbers...)
}

// stage copies data to where the next call can read it.
func (vm *VM) stage(data []byte) (uint32, error) {
	address := vm.in.buffer
	if len(data) > standingBufferSize {
		large, err := vm.in.Call("large_buffer", float64(vm.ID), float64(len(data)))
		if err != nil {
			return 0, err
		}
		address = uint32(int32(large))
	}
	copy(vm.in.bytes(address, uint32(len(data))), data)
	return address, nil
}

// Do is Try for a call that must succeed. It panics otherwise.
func (vm *VM) Do(export string, args ...any) float64 {
	result, err := vm.Try(export, args...)
	if err != nil {
		panic(fmt.Errorf("%s: %w", export, err))
	}
	return result
}

// Int is Do for an export that returns an integer.
func (vm *VM) Int(export string, args ...any) int { return int(vm.Do(export, args...)) }

// Bool is Do for an export that returns 0 or 1.
func (vm *VM) Bool(export string, args ...any) bool { return vm.Do(export, args...) != 0 }

// Text is Do for an export that returns an address and replies with a length.
func (vm *VM) Text(export string, args ...any) string {
	address := uint32(vm.Int(export, args...))
	return string(vm.in.bytes(address, vm.replyLength()))
}

// Numbers returns a list of numbers, or nil if it holds anything else.
func (vm *VM) Numbers(slot int) []float64 {
	address := uint32(vm.Int("get_slot_numbers", slot))
	if address == 0 {
		return nil
	}
	numbers := make([]float64, vm.replyLength())
	for i := range numbers {
		numbers[i] = math.Float64frombits(binary.LittleEndian.Uint64(vm.in.bytes(address+8*uint32(i), 8)))
	}
	return numbers
}

func (vm *VM) replyLength() uint32 {
	return binary.LittleEndian.Uint32(vm.in.bytes(vm.in.reply+replyLength, 4))
}

// NoSlot is the result slot of a run whose value is not wanted.
const NoSlot = -1

// Interpret runs source, a string or []byte, to its end.
func (vm *VM) Interpret(module string, source any) Status {
	return Status(vm.Do("interpret", module, source, false, NoSlot, 0))
}

// Call calls a method on slot 0.
func (vm *VM) Call(handle float64) Status { return Status(vm.Do("call", handle, 0, 0)) }
