package interp

// HostHasStack, unless nil, reports whether the host's stack has room for the
// compiler to nest so many more levels. All VMs share that stack.
var HostHasStack func(levels int) bool

// hasStack halts the run if the answer is no.
func (vm *VM) hasStack(levels int) bool {
	if HostHasStack == nil || HostHasStack(levels) {
		return true
	}
	vm.Halt()
	return vm.mayContinue()
}
