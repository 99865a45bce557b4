// Package workers runs nested parallel loops on a fixed number of threads.
package workers

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A thread without work stays awake for lingerTime, unless mostLingering others do. A search's loops come a fraction of a
// millisecond apart, and on a virtual machine it can take that long to wake a thread.
const (
	lingerTime    = time.Millisecond
	mostLingering = 3
)

// Pool limits how many loop bodies run at once, however the loops are nested. It needs no closing: its
// goroutines end soon after its last loop.
type Pool struct {
	mu        sync.Mutex
	wake      sync.Cond
	events    atomic.Uint64 // counts the loops that have begun or ended
	loops     []*loop       // the unfinished ones, oldest first
	unstarted int           // threads that have no goroutine now
	lingering int
}

type loop struct {
	body          func(i int) error
	next, end     int // the calls that are left to start
	running       int
	err           error
	failedAtIndex int
}

// New returns a pool whose first thread is the caller's.
func New(threads int) *Pool {
	p := &Pool{unstarted: max(threads, 1) - 1}
	p.wake.L = &p.mu
	return p
}

// Each calls body for 0 to n−1, starting them in that order, and returns the error of the lowest index
// that failed. It starts no more calls after a failure. The caller must be running on the pool.
func (p *Pool) Each(n int, body func(i int) error) error {
	own := &loop{body: body, end: n}
	p.mu.Lock()
	p.loops = append(p.loops, own)
	p.announce()
	for range min(n-1-p.lingering, p.unstarted) {
		p.unstarted--
		go p.help()
	}
	for own.next < own.end || own.running > 0 {
		// An older loop's call may be long, and would hold this one up.
		if !p.call(p.loops[slices.Index(p.loops, own):]) && !p.linger() {
			p.wake.Wait()
		}
	}
	p.loops = slices.DeleteFunc(p.loops, func(l *loop) bool { return l == own })
	p.mu.Unlock()
	return own.err
}

func (p *Pool) help() {
	p.mu.Lock()
	for busy := true; busy; {
		busy = p.call(p.loops) || p.linger()
	}
	p.unstarted++
	p.mu.Unlock()
}

// The methods below are called with the lock held.

func (p *Pool) announce() {
	p.events.Add(1)
	p.wake.Broadcast()
}

// call makes the next call of the first loop that has one left, and reports whether there was one.
func (p *Pool) call(loops []*loop) bool {
	k := slices.IndexFunc(loops, func(l *loop) bool { return l.next < l.end })
	if k < 0 {
		return false
	}
	l := loops[k]
	i := l.next
	l.next, l.running = i+1, l.running+1
	p.mu.Unlock()
	err := l.body(i)
	p.mu.Lock()
	if err != nil && (l.err == nil || i < l.failedAtIndex) {
		l.err, l.failedAtIndex, l.end = err, i, l.next
	}
	if l.running--; l.running == 0 && l.next == l.end {
		p.announce()
	}
	return true
}

// linger waits, awake, for a loop to begin or end, and reports whether one did.
func (p *Pool) linger() bool {
	if p.lingering == mostLingering {
		return false
	}
	seen := p.events.Load()
	p.lingering++
	p.mu.Unlock()
	for start := time.Now(); p.events.Load() == seen && time.Since(start) < lingerTime; {
		runtime.Gosched()
	}
	p.mu.Lock()
	p.lingering--
	return p.events.Load() != seen
}
