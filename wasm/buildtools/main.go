// Command buildtools turns the module that Go links into the one that ships. Nothing in this folder is part of it.
//
// Usage:
//
//	buildtools IN.wasm OUT.wasm
package main

import (
	"fmt"
	"os"

	"wrenwasm/wasm/buildtools/postlink"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: buildtools IN.wasm OUT.wasm")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "buildtools:", err)
		os.Exit(1)
	}
}

func run(in, out string) error {
	module, err := os.ReadFile(in)
	if err != nil {
		return err
	}
	finished, _, err := postlink.Finish(module)
	if err != nil {
		return fmt.Errorf("%s: %w", in, err)
	}
	return os.WriteFile(out, finished, 0o644)
}
