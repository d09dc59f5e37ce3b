// Command generate writes js/instance/abi.js. Run it from the top of the repository, as `make generate` does.
package main

import (
	"flag"
	"fmt"
	"os"

	"wrenwasm/wasm/buildtools/abi"
)

func main() {
	check := flag.Bool("check", false, "write nothing, and fail if the file is out of date")
	flag.Parse()
	if err := abi.Generate(".", *check); err != nil {
		fmt.Fprintln(os.Stderr, "abi:", err)
		os.Exit(1)
	}
}
