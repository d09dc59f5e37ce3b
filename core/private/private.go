// Package private lets the module's exports reach what package core has for the
// commands alone, and keeps out of its API. Package core fills it in.
package private

// LimitStacks makes the calls of a *core.VM fail with "Stack overflow." once their
// frames take about so many bytes, also below MaxCallDepth. Zero is no limit.
var LimitStacks func(vm any, bytes int) error
