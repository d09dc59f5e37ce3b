// Package private lets the module's exports reach what package core has for the
// commands alone, and keeps out of its API. Package core fills it in.
package private

// LimitStacks makes the calls of a *core.VM fail with "Stack overflow." once their
// frames take about so many bytes, also below MaxCallDepth. Zero is no limit.
var LimitStacks func(vm any, bytes int) error

// HoldTask makes a debugger's pause of where a suspended *core.Task is. A nil one ends that pause.
var HoldTask func(vm, task any) error

// ChargeNotice says whether the time in a debugger's notice is the run's own, and returns whether the run may go on.
var ChargeNotice func(vm any, isCharged bool) (bool, error)
