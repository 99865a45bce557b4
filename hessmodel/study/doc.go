// Package study runs the planner many times: over services, over a key's values, and over random and
// real days.
package study
