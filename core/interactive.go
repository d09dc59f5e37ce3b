package core

// What a command line or an interactive session needs, beyond running code.

// Trace returns where a waiting or paused task is, as FrameReports.
func (vm *VM) Trace(task *Task) ([]Report, error) {
	if err := vm.checkSuspended(task); err != nil {
		return nil, err
	}
	var reports []Report
	for _, frame := range vm.machine.TaskTrace(&task.state) {
		reports = append(reports, Report{Kind: FrameReport, Module: frame.Module, Line: frame.Line, Message: frame.Name})
	}
	return reports, nil
}

// IsTrying reports whether Fiber.try would catch an error of the current foreign method.
func (vm *VM) IsTrying() (bool, error) { return vm.refusal == nil && vm.machine.IsTrying(), vm.refusal }

// ClassMethods returns the signatures that instances of the class in a slot
// answer to, with those inherited.
func (vm *VM) ClassMethods(slot int) ([]string, error) {
	class := vm.slot(slot)
	if class == nil || !vm.machine.IsClass(*class) {
		return nil, vm.doesNotHold(slot, "a class")
	}
	return vm.machine.Methods(*class), nil
}

// AllowRedefinition lets later source in a module, which must exist, declare
// its variables again. Such a declaration assigns to the variable.
func (vm *VM) AllowRedefinition(module string) error {
	if vm.refusal != nil {
		return vm.refusal
	}
	if !vm.machine.HasModule(module) {
		return wrongState("there is no module " + quote(module))
	}
	vm.machine.AllowRedefinition(module)
	return nil
}

// WritePastNul gives Config.Write all of each string. Otherwise, as in the
// reference, a write ends at a NUL byte.
func (vm *VM) WritePastNul() error {
	if vm.refusal == nil {
		vm.machine.WritesPastNul = true
	}
	return vm.refusal
}
