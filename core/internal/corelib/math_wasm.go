package corelib

// These come from the host, under the names of JavaScript's Math. Go's own
// differ from C's in the last printed digit too often.

//go:wasmimport math acos
func acos(x float64) float64

//go:wasmimport math asin
func asin(x float64) float64

//go:wasmimport math atan
func atan(x float64) float64

//go:wasmimport math cbrt
func cbrt(x float64) float64

//go:wasmimport math cos
func cos(x float64) float64

//go:wasmimport math exp
func exp(x float64) float64

//go:wasmimport math log
func log(x float64) float64

//go:wasmimport math log2
func log2(x float64) float64

//go:wasmimport math sin
func sin(x float64) float64

//go:wasmimport math tan
func tan(x float64) float64

//go:wasmimport math atan2
func atan2(y, x float64) float64

//go:wasmimport math pow
func pow(x, y float64) float64
