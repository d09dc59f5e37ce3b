package core_test

import (
	"errors"
	"fmt"
	"log"

	"wrenwasm/core"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// A script calls a foreign method, and the host calls the script.
func Example() {
	const square core.Binding = 1
	var vm *core.VM
	vm = must(core.NewVM(core.Config{
		Write: func(text []byte) { fmt.Print(string(text)) },
		BindForeignMethod: func(_, class string, _ bool, signature string) core.Binding {
			if class == "Plot" && signature == "square(_)" {
				return square
			}
			return 0
		},
		CallForeign: func(uint32, core.Binding, uint32) {
			side, err := vm.SlotDouble(1)
			if err = errors.Join(err, vm.SetSlotDouble(0, side*side)); err != nil {
				log.Fatal(err)
			}
		},
	}))
	must(vm.Interpret("main", []byte(`
		class Plot {
			foreign static square(side)
			static describe(side) { System.print("%(square(side)) square metres") }
		}`)))

	describe := must(vm.MakeCallHandle("describe(_)"))
	if err := errors.Join(vm.EnsureSlots(2), vm.Variable("main", "Plot", 0), vm.SetSlotDouble(1, 12)); err != nil {
		log.Fatal(err)
	}
	must(vm.Call(describe))
	fmt.Println("unreleased handles:", must(vm.Free()))
	// Output:
	// 144 square metres
	// unreleased handles: 1
}

// A script's failure is a result and a report. The host's is an error.
func Example_errors() {
	vm := must(core.NewVM(core.Config{
		TimeLimit: 10,
		Report:    func(r core.Report) { fmt.Println(r.Message) },
	}))
	result := must(vm.Interpret("main", []byte("while (true) {}")))
	fmt.Println(result == core.RuntimeError)

	_, err := vm.SlotDouble(0)
	fmt.Println(err)
	must(vm.Free())
	// Output:
	// Time limit exceeded.
	// (script)
	// true
	// slot 0 is out of range: there are 0 slots (see ensureSlots)
}
