package interp

import (
	"unsafe"

	"wrenwasm/core/internal/heap"
)

// Calls compare only their depth, with MaxDepth. Under a limit on the bytes of
// the stacks, MaxDepth is kept a little above the depth, so that calls which go
// deeper come here from time to time and have the stacks measured.

// leastDepthStep keeps shallow calls from ever being measured.
const leastDepthStep = 1024

// usualDepth is the depth beyond which a recursion is likely to be endless.
const usualDepth = 1 << 20

// LimitStacks makes it a stack overflow to call on when the frames of a fiber,
// and of those waiting for it, take about so many bytes. Zero is no limit.
// Beyond usualDepth they may take half, and so may the heap's growth on the way down.
func (vm *VM) LimitStacks(bytes int) {
	vm.stackLimit, vm.MaxDepth = bytes, int32(vm.config.MaxCallDepth)
	vm.followDepth()
}

// followDepth brings the next measurement nearer, once calls have returned.
func (vm *VM) followDepth() {
	if vm.stackLimit == 0 {
		return
	}
	vm.MaxDepth = min(vm.MaxDepth, vm.nextMeasurement(vm.Depth))
	if vm.Depth < leastDepthStep {
		vm.shallowHeap = vm.Survived
	}
}

func (vm *VM) nextMeasurement(depth int32) int32 {
	return min(depth+max(depth/8, leastDepthStep), int32(vm.config.MaxCallDepth))
}

// mayReach reports whether the running fiber may call to a depth.
func (vm *VM) mayReach(depth int32) bool { return depth <= vm.MaxDepth || vm.mayGoDeeper(depth) }

// mayGoDeeper is for a depth beyond MaxDepth, which it raises if the stacks allow.
func (vm *VM) mayGoDeeper(depth int32) bool {
	if int(depth) > vm.config.MaxCallDepth {
		return false
	}
	bytes := vm.stackBytes()
	if bytes > vm.stackLimit || depth > usualDepth && max(bytes, vm.heapGrowth()) > vm.stackLimit/2 {
		return false
	}
	vm.MaxDepth = vm.nextMeasurement(depth)
	return true
}

// heapGrowth errs low: a heap can treble between collections, before any deep call.
func (vm *VM) heapGrowth() int {
	return vm.Survived - 3*vm.shallowHeap - int(vm.StackEnd-vm.Fiber.Fiber().Stack)
}

func (vm *VM) stackBytes() int {
	bytes := int(vm.FP - vm.Fiber.Fiber().Stack)
	// Transfers can make the callers a cycle.
	for fiber, left := CallerOf(vm.Fiber), vm.Depth; fiber != 0 && left > 0; fiber, left = CallerOf(fiber), left-1 {
		f := fiber.Fiber()
		bytes += int(f.FP+f.FP.Link().Code.Code().FrameSize-f.Stack) + int(unsafe.Sizeof(heap.Fiber{}))
		vm.WorkRegardless(frameWork)
	}
	return bytes
}
