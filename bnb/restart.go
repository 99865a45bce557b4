package bnb

// Restarts (Achterberg, "Constraint Integer Programming", 2007, section 10.9). Once the root's reduced costs and
// propagation have fixed a good share of the integers, presolving what is left is worth more than the tree so far.

// fixGlobally tightens every worker's root by the root's reduced costs, against the present cut-off.
func (s *stage) fixGlobally() {
	for _, w := range s.tree.workers {
		w.path.leave(0)
		for _, o := range s.optima {
			fixByReducedCost(w.box, s.brancher.finder.Integers(), o, w.limit)
		}
		w.box.Propagate()
	}
}

// restartDue reports whether the root's box has shrunk enough to presolve again. Once there is a tree to
// throw away, it must have shrunk more.
func (s *stage) restartDue() bool {
	const maximumStages, rootShare, treeShare, youngTree = 10, 0.1, 0.3, 1000
	const dearWork, columnShare = 1e8, 0.08
	w, integers := s.root, s.brancher.finder.Integers()
	if s.run.settings.NoPresolve || s.number+1 >= maximumStages || w.box.Empty() || s.tree.Nodes() > youngTree {
		return false
	}
	fixed := 0
	for _, j := range integers {
		if w.box.Fixed(j) {
			fixed++
		}
	}
	share := rootShare
	if s.tree.Nodes() > 0 || s.run.nested {
		share = treeShare
	}
	// Where the first relaxation is dear, solving it again pays only if a fair share of all columns goes.
	if s.run.firstWork > dearWork && float64(fixed) < columnShare*float64(len(s.problem.Cost)) {
		return false
	}
	return float64(fixed) > share*float64(len(integers))
}

func (s *stage) considerRestart() {
	if w := s.root; s.restartDue() {
		s.next = &stage{
			run: s.run, problem: w.box.Restrict(s.tree.problem), reductions: s.reductions, costs: w.costs, number: s.number + 1,
		}
	}
}
