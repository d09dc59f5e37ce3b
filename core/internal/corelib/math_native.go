//go:build !wasm

package corelib

import "math"

// A native build has no host to import these from.

func acos(x float64) float64     { return math.Acos(x) }
func asin(x float64) float64     { return math.Asin(x) }
func atan(x float64) float64     { return math.Atan(x) }
func cbrt(x float64) float64     { return math.Cbrt(x) }
func cos(x float64) float64      { return math.Cos(x) }
func exp(x float64) float64      { return math.Exp(x) }
func log(x float64) float64      { return math.Log(x) }
func log2(x float64) float64     { return math.Log2(x) }
func sin(x float64) float64      { return math.Sin(x) }
func tan(x float64) float64      { return math.Tan(x) }
func atan2(y, x float64) float64 { return math.Atan2(y, x) }
func pow(x, y float64) float64   { return math.Pow(x, y) }
