// Package bench holds the project's benchmarks, and the tests that solve the published problem sets.
// Each benchmark checks its answer. With -short, each runs on small input only.
//
// docs/performance.md says how to run and compare them.
package bench
