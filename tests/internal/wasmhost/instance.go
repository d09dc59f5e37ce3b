// Package wasmhost runs wren.wasm under wazero. It is written from
// docs/wasm-abi.md alone, so it also shows that the page is enough for a host.
//
// It keeps no API of its own between a test and the module: [VM.Try] calls any
// export by name. An Instance and its VMs belong to one goroutine at a time.
package wasmhost

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

// A Module is wren.wasm, compiled.
type Module struct {
	runtime  wazero.Runtime
	compiled wazero.CompiledModule
	// firstModules holds, by its bytes, what VMs load first, which is the same for all.
	firstModules sync.Map
}

// Compile compiles the module at path.
func Compile(path string) (*Module, error) {
	binary, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	ctx := context.Background()
	runtime := wazero.NewRuntime(ctx)
	compiled, err := runtime.CompileModule(ctx, binary)
	if err == nil {
		_, err = wasi_snapshot_preview1.Instantiate(ctx, runtime)
	}
	if err == nil {
		err = errors.Join(instantiateMath(ctx, runtime), instantiateHost(ctx, runtime, compiled))
	}
	if err != nil {
		return nil, errors.Join(err, runtime.Close(ctx))
	}
	return &Module{runtime: runtime, compiled: compiled}, nil
}

// Close frees the module and all its instances.
func (m *Module) Close() error { return m.runtime.Close(context.Background()) }

// An Instance is the module with a memory of its own.
type Instance struct {
	// ctx leads the imports back to this instance.
	ctx    context.Context
	parent *Module
	module api.Module
	vms    map[uint32]*VM
	misuse *Misuse
	// idle holds callers by export name. One cannot be used by a nested call.
	idle          map[string][]api.Function
	buffer, reply uint32
}

type instanceKey struct{}

const standingBufferSize = 16384

// The layout of the reply.
const replyAddress, replyLength, replySize = 0, 4, 8

// Instantiate makes an instance.
func (m *Module) Instantiate() (*Instance, error) {
	in := &Instance{parent: m, vms: map[uint32]*VM{}, idle: map[string][]api.Function{}}
	in.ctx = context.WithValue(context.Background(), instanceKey{}, in)
	config := wazero.NewModuleConfig().WithName("").WithStartFunctions("_initialize").
		WithSysNanotime().WithSysWalltime().WithRandSource(rand.Reader).WithStderr(os.Stderr)
	var err error
	if in.module, err = m.runtime.InstantiateModule(in.ctx, m.compiled, config); err != nil {
		return nil, err
	}
	buffer, bufferErr := in.Call("standing_buffer")
	reply, replyErr := in.Call("reply")
	in.buffer, in.reply = uint32(int32(buffer)), uint32(int32(reply))
	return in, errors.Join(bufferErr, replyErr)
}

// Close frees the instance.
func (in *Instance) Close() error { return in.module.Close(in.ctx) }

// MemorySize returns the size of the instance's memory in bytes.
func (in *Instance) MemorySize() int { return int(in.module.Memory().Size()) }

// MisuseKind is the kind argument of the misuse import.
type MisuseKind int

// The kinds of misuse.
const (
	WrongState MisuseKind = iota
	WrongType
	OutOfRange
)

// Misuse is the error of an export that refused its arguments.
type Misuse struct {
	Kind    MisuseKind
	Message string
}

func (m *Misuse) Error() string { return m.Message }

// Call calls an export. Its error is a *Misuse, or else a trap.
func (in *Instance) Call(export string, args ...float64) (float64, error) {
	var fn api.Function
	if idle := in.idle[export]; len(idle) > 0 {
		fn, in.idle[export] = idle[len(idle)-1], idle[:len(idle)-1]
	} else if fn = in.module.ExportedFunction(export); fn == nil {
		return 0, fmt.Errorf("no export %s", export)
	}
	defer func() { in.idle[export] = append(in.idle[export], fn) }()

	params, results := fn.Definition().ParamTypes(), fn.Definition().ResultTypes()
	if len(args) != len(params) {
		return 0, fmt.Errorf("%s takes %d arguments, not %d", export, len(params), len(args))
	}
	stack := make([]uint64, len(args)+1)
	for i, arg := range args {
		if stack[i] = uint64(uint32(int64(arg))); params[i] == api.ValueTypeF64 {
			stack[i] = api.EncodeF64(arg)
		}
	}
	if err := fn.CallWithStack(in.ctx, stack); err != nil {
		return 0, err
	}
	switch misuse := in.misuse; {
	case misuse != nil:
		in.misuse = nil
		return 0, misuse
	case len(results) == 0:
		return 0, nil
	case results[0] == api.ValueTypeF64:
		return api.DecodeF64(stack[0]), nil
	}
	return float64(api.DecodeI32(stack[0])), nil
}

// bytes returns a view of memory, good until the next call.
func (in *Instance) bytes(address, length uint32) []byte {
	view, ok := in.module.Memory().Read(address, length)
	if !ok {
		panic(fmt.Sprintf("%d bytes at %#x are outside memory", length, address))
	}
	return view
}
