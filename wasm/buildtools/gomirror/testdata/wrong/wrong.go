// Package wrong has one false claim of each kind.
package wrong

import _ "unsafe" // for go:linkname

const (
	otherValue   = 4               //mirror:value internal/goarch.PtrSize
	otherText    = 5               //mirror:text internal/goarch/goarch.go const PtrSize = %d
	goneFunction = "runtime.gone"  //mirror:function
	notAFunction = "runtime.slice" //mirror:function
)

//mirror:whole runtime.slice
type swappedFields struct {
	_        uint64
	Capacity uint64 `go:"cap"`
	Length   uint64 `go:"len"`
}

//mirror:start runtime.slice
type narrowField struct {
	At uint32 `go:"array"`
}

//mirror:start runtime.slice
type goneField struct {
	At uint64 `go:"gone"`
}

//mirror:start runtime.slice
type untaggedField struct{ At uint64 }

//mirror:whole runtime.slice
type tooShort struct {
	At uint64 `go:"array"`
	_  uint64
}

//mirror:start runtime.slice
type tooLong struct{ _ [4]uint64 }

//mirror:whole runtime.slice
type wrongEmbedded struct {
	_ uint64
	tooShort
}

//mirror:hole runtime.slice
type misspelt struct{ _ [3]uint64 }

//go:linkname otherArguments runtime.nanotime
func otherArguments(int64) int64

//go:linkname otherVariable runtime.bloc
var otherVariable uint32
