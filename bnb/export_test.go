package bnb

// OpenNodes returns the number of nodes that wait in t.
func OpenNodes(t *Tree) int { return t.open() }
