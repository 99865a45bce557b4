package reduced

// Queue is a set of indices that is worked off in batches, so that a long row is visited once for many
// changes to its columns.
type Queue struct {
	Waiting, spare []int32
	Holds          []bool
}

// NewQueue returns an empty queue for the indices below n.
func NewQueue(n int) Queue { return Queue{Waiting: make([]int32, 0, n), Holds: make([]bool, n)} }

// Push adds i, unless it is waiting already.
func (q *Queue) Push(i int32) {
	if !q.Holds[i] {
		q.Holds[i], q.Waiting = true, append(q.Waiting, i)
	}
}

// Drain visits what waits now. What is pushed meanwhile waits for the next call, unless its turn is still to come.
func (q *Queue) Drain(visit func(int32)) {
	batch := q.Waiting
	q.Waiting = q.spare[:0]
	for _, i := range batch {
		q.Holds[i] = false
		visit(i)
	}
	q.spare = batch
}
