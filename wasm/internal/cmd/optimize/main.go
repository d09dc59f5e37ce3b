// Command optimize rewrites a module linked by Go so that it runs and starts faster.
//
// Usage:
//
//	optimize IN.wasm OUT.wasm
package main

import (
	"fmt"
	"os"

	"wrenwasm/wasm/internal/postlink"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: optimize IN.wasm OUT.wasm")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "optimize:", err)
		os.Exit(1)
	}
}

func run(in, out string) error {
	module, err := os.ReadFile(in)
	if err != nil {
		return err
	}
	optimized, stats, err := postlink.Optimize(module)
	if err != nil {
		return fmt.Errorf("%s: %w", in, err)
	}
	if stats.Rewritten < stats.Functions/2 {
		fmt.Fprintf(os.Stderr, "optimize: recognised only %d of %d functions; %s will work, but slowly\n",
			stats.Rewritten, stats.Functions, out)
	}
	return os.WriteFile(out, optimized, 0o644)
}
