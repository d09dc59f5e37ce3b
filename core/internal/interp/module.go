package interp

import (
	"slices"
	"strings"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/syntax"
)

// Module is a namespace of variables. It starts with copies of the core's.
type Module struct {
	name string
	// isLibrary is true of the library's own modules.
	isLibrary bool
	// allowsRedefinition lets later source declare the module's variables again.
	allowsRedefinition bool
	// core is nil in the core module itself.
	core *Module
	// names, origins and indexes leave out what comes from the core.
	names   []string
	origins []origin
	indexes map[string]int
	// sharesNames is true while a clone may have the same names and indexes.
	sharesNames bool
	// boxes is a list with a box for every variable. It is also the module's token.
	boxes Value
	// size is what has been charged for the module.
	size int
	// serial is that of its first unit.
	serial int
	// reloaded is the serial of its last reload, or zero, and reloadedLines is that
	// source's StopLines, which older code may have taken.
	reloaded      int
	reloadedLines *bytecode.LineSet
	outlines      *outlines
	// wasImported is true if an import, rather than the host, loaded it.
	wasImported bool
	// hasFailed is true if its first body was aborted, and no reload has made up for that.
	hasFailed bool
	// fileSerial is that of the unit that InterpretFile last gave to a task, or zero.
	fileSerial int
	// isUnloaded is true once only its code keeps it alive.
	isUnloaded bool
	// functions holds its code, in no order.
	functions []*Function
	// importsVariables is true once any of its origins may have a source.
	importsVariables bool
	// abandoned is the fingerprint of the last source whose body ended before its
	// last declaration.
	abandoned uint64
	// importer is the task that began the module's body, which may have ended.
	importer *Task
	// isAwaited is true once the host has heard of that task, and isCutShort if the
	// body has then failed, or if the host or a limit has ended it.
	isAwaited, isCutShort bool
	// copy is set while the VM is being cloned.
	copy *Module
}

// moduleTable holds the modules.
type moduleTable struct {
	core *Module
	// all is in order of serial, and has the unloaded ones until they are collected.
	all       []*Module
	byName    map[string]*Module
	byToken   map[Value]*Module
	importers importers
	// links counts the units that have been linked.
	links int
	// longestName spares hashing a huge string to learn that it names no module.
	longestName int
	// isCoreLoaded is false until New has returned the VM to its host.
	isCoreLoaded bool
}

// Name returns the canonical name.
func (m *Module) Name() string { return m.name }

func (m *Module) index(name string) (int, bool) {
	if i, ok := m.indexes[name]; ok || m.core == nil {
		return i, ok
	}
	return m.core.index(name)
}

func (m *Module) has(name string) bool {
	_, ok := m.index(name)
	return ok
}

// HasOwn reports whether the module has a variable that is not the core's.
func (m *Module) HasOwn(name string) bool { return m.has(name) && !m.core.has(name) }

// IsLibrary reports whether it is one of the library's own.
func (m *Module) IsLibrary() bool { return m.isLibrary }

func (m *Module) mayRedefine(name string) bool { return m.allowsRedefinition && m.HasOwn(name) }

// AllowRedefinition lets later source declare a loaded module's variables again.
// A class is then redefined as by Reload, if it can be, and otherwise replaced.
func (vm *VM) AllowRedefinition(name string) { vm.modules.byName[name].allowsRedefinition = true }

func (m *Module) box(i int) Value { return *m.boxes.List().At(i) }

// Variables returns the names and the boxes of those that are not the core's. They are only to be read.
func (m *Module) Variables() (names []string, boxes []Value) {
	return m.names, m.boxes.List().Elements()[len(m.core.names):]
}

// LastReload returns the Version.Serial and the StopLines of the last that succeeded, or zero and nil.
func (m *Module) LastReload() (serial int, lines *bytecode.LineSet) {
	return m.reloaded, m.reloadedLines
}

// Module returns one that is loaded, or nil.
func (vm *VM) Module(name string) *Module { return vm.modules.byName[name] }

// HasModule reports whether a module has been loaded.
func (vm *VM) HasModule(name string) bool { return vm.modules.byName[name] != nil }

// Variable returns a module variable, if both exist.
func (vm *VM) Variable(moduleName, name string) (Value, bool) {
	if m := vm.modules.byName[moduleName]; m != nil {
		return m.Variable(name)
	}
	return heap.Null, false
}

// SetVariable assigns to a module variable that is not the core's, and reports whether there is one.
func (vm *VM) SetVariable(moduleName, name string, value Value) bool {
	m := vm.modules.byName[moduleName]
	if m == nil {
		return false
	}
	i, ok := m.indexes[name]
	if ok {
		vm.SetField(m.box(i), 0, value)
	}
	return ok
}

// Variable returns the value of one, if it exists.
func (m *Module) Variable(name string) (Value, bool) {
	i, ok := m.index(name)
	if !ok {
		return heap.Null, false
	}
	return *m.box(i).Field(0), true
}

// moduleNamed returns a loaded module, or a new one that link will register.
func (vm *VM) moduleNamed(name string) *Module {
	if m := vm.modules.byName[name]; m != nil {
		return m
	}
	return &Module{name: strings.Clone(name), core: vm.modules.core, boxes: heap.Null}
}

func (vm *VM) newModuleBoxes(core *Module) Value {
	boxes := vm.NewList(0)
	for i := 0; core != nil && i < len(core.names); i++ {
		vm.Retain(boxes, vm.NewBox(*core.box(i).Field(0)))
	}
	return boxes
}

func (vm *VM) register(m *Module) {
	vm.modules.add(m)
	vm.chargeModule(m, 4*nameCost+len(m.name))
}

func (t *moduleTable) add(m *Module) {
	if t.all = append(t.all, m); m.core == nil {
		t.core = m
		return
	}
	if t.byName == nil {
		t.byName, t.byToken = map[string]*Module{}, map[Value]*Module{}
	}
	if t.byToken[m.boxes] = m; !m.isUnloaded {
		t.byName[m.name], t.longestName = m, max(t.longestName, len(m.name))
	}
}

func (vm *VM) chargeModule(m *Module, size int) {
	m.size += size
	vm.Charge(size)
}

// Unload forgets a module, and reports whether there was one. What has been
// taken from it goes on working.
func (vm *VM) Unload(name string) bool {
	t := &vm.modules
	m := t.byName[name]
	if m != nil {
		delete(t.byName, name)
		m.isUnloaded = true
	}
	return m != nil
}

func (vm *VM) sweepModules() {
	t := &vm.modules
	t.importers = nil
	t.all = slices.DeleteFunc(t.all, func(m *Module) bool {
		isDead := !m.boxes.Addr().IsMarked()
		if isDead {
			delete(t.byToken, m.boxes)
			vm.Charge(-m.size)
		}
		return isDead
	})
}

// name gives a name to the variable at index, which is the first without one.
func (vm *VM) name(m *Module, name string, index int) {
	m.ownNames()
	name = strings.Clone(name)
	m.names, m.indexes[name] = append(m.names, name), index
	m.origins = append(m.origins, origin{})
	vm.chargeModule(m, nameCost+len(name))
}

// ownNames comes before any change to names or indexes.
func (m *Module) ownNames() {
	if m.indexes != nil && !m.sharesNames {
		return
	}
	indexes := map[string]int{}
	for _, name := range m.names {
		indexes[name] = m.indexes[name]
	}
	m.names, m.indexes, m.sharesNames = slices.Clone(m.names), indexes, false
}

// load links a unit and returns its body as a function, or Fail if the run has
// to stop. It may collect.
func (vm *VM) load(m *Module, unit *bytecode.Unit) Value {
	outline := vm.outlineToKeep(m, unit)
	body := vm.withRoom(func() Value { return vm.link(m, unit, false) })
	if outline == nil || body == heap.Fail {
		return body
	}
	var supersedes func(*bytecode.Outline) bool
	if m.allowsRedefinition {
		// Such sources could declare the same names without end.
		supersedes = func(*bytecode.Outline) bool { return true }
	}
	vm.keepOutline(m, outline, supersedes)
	return body
}

// loadLibrary is load for a unit of the library.
func (vm *VM) loadLibrary(m *Module, unit *bytecode.Unit) Value {
	return vm.withRoom(func() Value { return vm.link(m, unit, true) })
}

// importModule runs Import. It returns the module's body if that has yet to
// run, and Null if not.
func (vm *VM) importModule(in *bytecode.Instr, importer *linkedUnit) Value {
	host, name := vm.config.Host, importer.Strings[in.X]
	// The name may be of any length, and gets copied into a message or a module.
	if !vm.Work(len(name)) || len(name) > heap.MaxSmall && !heap.GoHasRoom(4*len(name)) {
		return heap.Fail
	}
	vm.hold(true)
	resolved, ok := name, true
	if !importer.isLibrary {
		vm.Callback.MayWait = true
		resolved, ok = host.ResolveModule(importer.module.name, name)
	}
	var source []byte
	found := false
	if ok && !vm.HasModule(resolved) && !vm.Callback.IsHalted && !vm.Callback.WantsToWait {
		vm.Callback.MayWait = true
		source, found = host.LoadModule(resolved)
	}
	if !vm.obey(waitingToRetry) {
		return heap.Fail
	}
	if !ok {
		return vm.Error("Could not resolve module '" + name + "' imported from '" + importer.module.name + "'.")
	}

	body := heap.Null
	m := vm.moduleNamed(resolved)
	if !vm.HasModule(resolved) {
		if body = vm.loadImport(m, source, found); body == heap.Fail {
			return body
		}
		m.importer, m.wasImported = vm.entry().task, true
		if f := vm.Fiber.Fiber(); f.IsTried() {
			f.Mode = heap.TriedImporter
		}
	}
	*vm.reg(in.B) = m.boxes
	return body
}

func (vm *VM) loadImport(m *Module, source []byte, found bool) Value {
	if !found {
		unit := vm.optionalModule(m.name)
		if unit == nil {
			return vm.Error("Could not load module '" + m.name + "'.")
		}
		return vm.loadLibrary(m, unit)
	}
	unit, errors := vm.compile(m, source, false)
	if unit != nil {
		return vm.load(m, unit)
	}
	if len(errors) == 0 || !vm.report(m, errors) {
		return heap.Fail
	}
	return vm.Error("Could not compile module '" + m.name + "'.")
}

// report tells the host of compile errors met in the middle of a run. It
// returns false if the run has to stop.
func (vm *VM) report(m *Module, errors []syntax.Error) bool {
	vm.hold(true)
	vm.config.Host.ReportCompileErrors(m.name, errors)
	return vm.release()
}

// moduleOf returns the module that a token stands for, which may have been unloaded since.
func (vm *VM) moduleOf(token Value) *Module { return vm.modules.byToken[token] }

func (vm *VM) importVariable(token Value, name string) Value {
	m := vm.moduleOf(token)
	if v, ok := m.Variable(name); ok && m.lacksValue(name, v) {
		return vm.Error("Module '" + m.name + "' was stopped before it defined '" + name + "'.")
	} else if ok {
		return v
	}
	return vm.Error("Could not find a variable named '" + name + "' in module '" + m.name + "'.")
}

// metaCompile compiles source in the module that called into Meta.
func metaCompile(vm *VM, args *Args) Value {
	if !args[1].IsString() {
		return vm.Error("Source code must be a string.")
	}
	var m *Module
	eachFrame(vm.save(true), func(code, _ heap.Addr) bool {
		if unit := vm.Function(code).unit; unit != nil && !unit.isLibrary {
			m = unit.module
		}
		return m == nil
	})
	if m == nil {
		return vm.Error("Meta can only compile for a calling module.")
	}
	// The fiber is saved with its arguments, so a collection leaves the source alone.
	unit, errors := vm.compile(m, args[1].Bytes(), !args[2].IsFalsy())
	switch {
	case unit != nil:
		return vm.load(m, unit)
	case len(errors) == 0 || !args[3].IsFalsy() && !vm.report(m, errors):
		return heap.Fail
	}
	return heap.Null
}

func metaModuleVariables(vm *VM, args *Args) Value {
	if !args[1].IsString() || len(args[1].Text()) > vm.modules.longestName || !vm.HasModule(args[1].Text()) {
		return heap.Null
	}
	m := vm.modules.byName[args[1].Text()]
	list := vm.NewList(0)
	for _, names := range [][]string{m.core.names, m.names} {
		for _, name := range names {
			v := vm.NewString(name)
			if v == heap.Fail || !vm.Append(list.List(), v) || !vm.Work(16) {
				return heap.Fail
			}
		}
	}
	return list
}
