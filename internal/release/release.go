// Package release says which release of Hess is running.
package release

import "runtime/debug"

const module = "github.com/hess-solver/hess"

// Version returns the module's version as the Go tool recorded it in the program, or "devel".
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "devel"
}
