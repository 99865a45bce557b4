// Package workers runs nested parallel loops on a fixed number of threads.
package workers

import (
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Pool limits how many loop bodies run at once, however the loops are nested.
type Pool struct{ busy chan struct{} }

// New returns a pool whose first thread is the caller's.
func New(threads int) *Pool {
	p := &Pool{busy: make(chan struct{}, max(threads, 1))}
	p.busy <- struct{}{}
	return p
}

// Each calls body for 0 to n−1, starting them in that order, and returns the error of the lowest index
// that failed. It starts no more calls after a failure. The caller must be running on the pool.
func (p *Pool) Each(n int, body func(i int) error) error {
	var next atomic.Int64
	errs := make([]error, n)
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			if errs[i] = body(i); errs[i] != nil {
				next.Store(int64(n))
			}
		}
	}
	if helpers := min(n, cap(p.busy)) - 1; helpers > 0 {
		p.share(helpers, work)
	} else {
		work()
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// share runs work on this thread, and on each of some others that falls idle before this one is done.
func (p *Pool) share(helpers int, work func()) {
	var group errgroup.Group
	done := make(chan struct{})
	for range helpers {
		group.Go(func() error {
			select {
			case p.busy <- struct{}{}:
				work()
				<-p.busy
			case <-done:
			}
			return nil
		})
	}
	work()
	close(done)
	<-p.busy // lend this thread out while waiting
	_ = group.Wait()
	p.busy <- struct{}{}
}
