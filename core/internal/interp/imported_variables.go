package interp

// importers says which variables have imported which. It is made when a reload first
// needs it, and dropped by each collection, whose work is at least that of making it.
// An entry may be out of date, and may be there twice.
type importers map[variableID][]importedVariable

// importedVariable has an index in its module's origins.
type importedVariable struct {
	module *Module
	index  int
}

// noteOrigin follows a change to the origin of a variable.
func (vm *VM) noteOrigin(m *Module, name string) {
	if all := vm.modules.importers; all != nil {
		if source := m.originOf(name).source; source != (variableID{}) {
			all[source] = append(all[source], importedVariable{m, m.indexes[name] - len(m.core.names)})
		}
	}
}

// eachImporter visits the variables, in loaded modules, that imported one, while
// visit returns true. It reports whether it got to the end.
func (vm *VM) eachImporter(source variableID, visit func(m *Module, name string) bool) bool {
	t := &vm.modules
	if t.importers == nil {
		t.importers = importers{}
		for _, m := range t.all {
			for i := 0; m.importsVariables && i < len(m.names); i++ {
				vm.noteOrigin(m, m.names[i])
				vm.WorkRegardless(NameWork)
			}
		}
	}
	for _, v := range t.importers[source] {
		m := v.module
		if vm.Work(NameWork); !m.isUnloaded && v.index < len(m.origins) && m.origins[v.index].source == source && !visit(m, m.names[v.index]) {
			return false
		}
	}
	return true
}
