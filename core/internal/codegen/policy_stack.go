package codegen

// SetStackBudget sets how many bytes of the host's stack all generated code may
// use together, by this package's estimate of its frames. None may be running.
func SetStackBudget(bytes uint32) {
	const mostUnits = 1<<15 - 1 // Half of a $budget, less its sign.
	nativeStackLeft = int32(min(bytes/nativeUnit, mostUnits))
}
