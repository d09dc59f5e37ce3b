package core

import (
	"strconv"

	"wrenwasm/core/internal/goruntime"
)

// Defaults and bounds of the limits.
const (
	DefaultMemoryLimit  = 256 << 20
	DefaultMaxCallDepth = 1 << 20
	// MinMemoryLimit leaves room for the core library and a small script.
	MinMemoryLimit = 256 << 10

	maxMemoryLimit = 1 << 32
	maxCallDepth   = 1 << 30
)

// A Binding is the host's number for a foreign method or an allocator. Numbers
// start at 1 and stay below 1<<29; zero stands for none.
type Binding uint32

const noBinding = 0

// NoObject is the receiver, for CallForeign, of what is not a foreign object.
const NoObject = ^uint32(0)

// Config sets up a VM. Every field is optional.
type Config struct {
	// ResolveModule returns the canonical name of an imported module.
	ResolveModule func(importer, name string) (resolved string, ok bool)
	// LoadModule returns a module's source, which the VM may keep.
	LoadModule func(name string) (source []byte, found bool)

	// BindForeignMethod and BindForeignClass find a method and an allocator.
	BindForeignMethod func(module, class string, isStatic bool, signature string) Binding
	BindForeignClass  func(module, class string) Binding
	// CallForeign runs what was bound. Slot 0 holds the receiver, followed by
	// the arguments, and takes the result. To save the host two lookups, it is
	// given the VM's ID, and the receiver's foreign object or else NoObject.
	CallForeign func(id uint32, binding Binding, receiver uint32)
	// Finalize is told, once, that an object given to SetSlotNewForeign is gone.
	Finalize func(object uint32)

	// Write gets output. The bytes are valid until it calls the VM or returns.
	Write func(text []byte)
	// Report gets compile errors, runtime errors and their stack traces.
	Report func(Report)

	// TimeLimit is in milliseconds, for each run.
	TimeLimit float64
	// Interrupt is polled during a run, and stops it by returning true.
	Interrupt func() bool
	// MemoryLimit is in bytes.
	MemoryLimit  int
	MaxCallDepth int
	// Now returns the time in milliseconds on a steady clock.
	Now func() float64

	// JIT says what is compiled to WebAssembly. Without a CodeHost, nothing is.
	JIT      JIT
	CodeHost CodeHost
	// ID is the host's number for the VM. Generated code passes it to code_call.
	ID uint32

	// CollectAlways and HotThreshold are for testing the VM itself. The first
	// collects after every allocation. The second, unless zero, is how often
	// code runs before it counts as hot.
	CollectAlways bool
	HotThreshold  int
}

// complete checks the configuration and fills in its defaults.
func (c *Config) complete() error {
	switch {
	case c.TimeLimit < 0 || c.TimeLimit != c.TimeLimit:
		return outOfRange("the time limit must not be negative")
	case c.MaxCallDepth < 0:
		return outOfRange("the call depth limit must not be negative")
	case c.MemoryLimit != 0 && c.MemoryLimit < MinMemoryLimit:
		return outOfRange("the memory limit must be at least " + strconv.Itoa(MinMemoryLimit) + " bytes, not " + strconv.Itoa(c.MemoryLimit))
	case c.JIT > JITEager:
		return outOfRange("there is no JIT mode " + strconv.Itoa(int(c.JIT)))
	case c.CallForeign == nil && (c.BindForeignMethod != nil || c.BindForeignClass != nil):
		return wrongState("a configuration that binds foreign methods needs CallForeign")
	}
	if c.MemoryLimit = min(c.MemoryLimit, maxMemoryLimit); c.MemoryLimit == 0 {
		c.MemoryLimit = DefaultMemoryLimit
	}
	if c.MaxCallDepth = min(c.MaxCallDepth, maxCallDepth); c.MaxCallDepth == 0 {
		c.MaxCallDepth = DefaultMaxCallDepth
	}
	if c.Now == nil {
		start := goruntime.Nanotime()
		c.Now = func() float64 { return float64(goruntime.Nanotime()-start) / 1e6 }
	}
	return nil
}
