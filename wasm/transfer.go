//go:build wasip1

package main

import (
	"bytes"
	"strconv"
	"unsafe"

	"wrenwasm/core"
)

const (
	standingBufferSize = 16 << 10
	// A large buffer may be as large as its VM's memory limit, within these bounds.
	minLargestBuffer, maxLargestBuffer = core.DefaultMemoryLimit, 512 << 20
)

var (
	// The element type aligns the standing buffer for numbers.
	standing [standingBufferSize / 8]float64
	// large lasts until a call has read from it.
	large []byte
	// replyWords holds the length that goes with an export's result, and the
	// host's answer to resolve_module and load_module.
	replyWords struct{ address, length uint32 }
)

// A pointer is an address that an export gives the host. Only this file makes one of data.
type pointer = unsafe.Pointer

func addressOf(p unsafe.Pointer) uint32 { return uint32(uintptr(p)) }

//go:wasmexport standing_buffer
func standingBuffer() pointer { return unsafe.Pointer(&standing) }

//go:wasmexport reply
func reply() pointer { return unsafe.Pointer(&replyWords) }

//go:wasmexport large_buffer
func largeBuffer(vm, size uint32) pointer {
	largest := min(max(machineOf(vm).memoryLimit, minLargestBuffer), maxLargestBuffer)
	if large = nil; int(size) > largest {
		refuse(&core.Misuse{Kind: core.OutOfRange, Message: "Out of memory. " + strconv.Itoa(int(size)) +
			" bytes are too many to pass in at once; the most is " + strconv.Itoa(largest)})
		return nil
	}
	expectGarbage(int(size))
	if !hasRoomFor(int(size)) {
		return nil
	}
	large = make([]byte, size)
	return unsafe.Pointer(unsafe.SliceData(large))
}

// hasRoomFor refuses the call if Go's heap cannot take so many more bytes.
func hasRoomFor(size int) bool {
	hasRoom := core.HasRoom(size)
	if !hasRoom {
		refuse(&core.Misuse{Kind: core.OutOfRange, Message: "Out of memory. The engine has no room for " +
			strconv.Itoa(size) + " more bytes"})
	}
	return hasRoom
}

// within returns the part of a buffer at an address, or nil if it lies outside.
func within(buffer []byte, address uint32, length int) []byte {
	start := int(address) - int(addressOf(unsafe.Pointer(unsafe.SliceData(buffer))))
	if start < 0 || start+length > len(buffer) {
		return nil
	}
	return buffer[start : start+length : start+length]
}

// peek returns bytes that the host has written to a buffer, or refuses the call.
func peek(address uint32, length int) (data []byte, isValid bool) {
	if data = within((*[standingBufferSize]byte)(unsafe.Pointer(&standing))[:], address, length); data != nil {
		return data, true
	}
	if data = within(large, address, length); data == nil && length > 0 {
		refuse(&core.Misuse{Kind: core.OutOfRange, Message: "the bytes are not in a buffer of the module"})
		return nil, false
	}
	return data, true
}

// borrow is peek for a call's last bytes. They are valid until the next callback.
func borrow(address uint32, length int) (data []byte, isValid bool) {
	data, isValid = peek(address, length)
	if large != nil {
		large = nil
	}
	return data, isValid
}

// take is borrow for bytes that the VM may keep.
func take(address, length uint32) (data []byte, isValid bool) {
	if data, isValid = borrow(address, int(length)); length <= standingBufferSize {
		data = bytes.Clone(data)
	}
	return data, isValid
}

// takePair takes a name, and the bytes that go with it.
func takePair(name, nameLength, data, dataLength uint32) (string, []byte, bool) {
	expectGarbage(garbagePerRun + garbagePerSourceByte*int(dataLength))
	first, isValid := peek(name, int(nameLength))
	// The VM copies a name, and again for its messages.
	if !isValid || nameLength > standingBufferSize && !hasRoomFor(3*int(nameLength)) {
		large = nil
		return "", nil, false
	}
	second, isValid := take(data, dataLength)
	return string(first), second, isValid
}

// replyWith returns the address of a slice, and leaves its length in the reply.
func replyWith[T any](data []T) pointer {
	replyWords.length = uint32(len(data))
	return unsafe.Pointer(unsafe.SliceData(data))
}

// span lets bytes go to an import as an address and a length.
func span(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// numbersIn views the bytes of a buffer as so many numbers.
func numbersIn(data []byte, count int) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(data))), count)
}
