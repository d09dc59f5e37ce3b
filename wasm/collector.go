//go:build wasip1

package main

import (
	"runtime"

	"wrenwasm/core"
)

// Go's collector does most of its marking in a goroutine, which in a reactor
// runs only when an export yields. Allocating helps too, but can earn so much
// credit that a cycle stays open while gigabytes of garbage pile up. So the
// exports that make garbage give that goroutine a turn now and then.

const garbagePerTurn = 1 << 20

var garbage int

// Roughly how much Go garbage there is to each of these.
const (
	garbagePerVM         = 32 << 10
	garbagePerRun        = 8 << 10
	garbagePerSourceByte = 16
)

func expectGarbage(bytes int) {
	if garbage += bytes; garbage >= garbagePerTurn {
		garbage = 0
		runtime.Gosched()
		// This collects at once if the garbage has nowhere else to go.
		core.HasRoom(0)
	}
}
