// Command disassemble prints the bytecode of a Wren file:
//
//	go run ./core/internal/bytecode/disassembler/disassemble FILE
package main

import (
	"fmt"
	"os"
	"strings"

	"wrenwasm/core/internal/bytecode/disassembler"
	"wrenwasm/core/internal/compiler"
	"wrenwasm/core/internal/corelib"
)

func main() {
	if len(os.Args) != 2 {
		fail("usage: disassemble FILE")
	}
	source, err := os.ReadFile(os.Args[1])
	if err != nil {
		fail(err.Error())
	}
	unit, errors := compiler.Compile(source, compiler.Options{IsDefined: isCoreClass})
	for _, e := range errors {
		fmt.Fprintf(os.Stderr, "%s:%d:%d: %s\n", os.Args[1], e.Line, e.Column, e.Message)
	}
	if unit == nil {
		os.Exit(1)
	}
	fmt.Print(disassembler.Unit(unit))
}

func isCoreClass(name string) bool {
	return name == "Object" || name == "Class" || strings.Contains(corelib.Library().Core, "class "+name+" ")
}

func fail(message string) {
	fmt.Fprintln(os.Stderr, message)
	os.Exit(1)
}
