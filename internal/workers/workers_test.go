package workers

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestNestedLoopsKeepTheLimit(t *testing.T) {
	for threads := 1; threads <= 4; threads++ {
		pool := New(threads)
		var running, calls atomic.Int64
		err := pool.Each(7, func(int) error {
			return pool.Each(9, func(int) error {
				defer running.Add(-1)
				if running.Add(1) > int64(threads) {
					return errors.New("too many bodies run at once")
				}
				runtime.Gosched()
				calls.Add(1)
				return nil
			})
		})
		if err != nil || calls.Load() != 63 {
			t.Errorf("%d threads: %d calls and error %v, want 63 and none", threads, calls.Load(), err)
		}
	}
}

func TestEachReturnsTheFirstError(t *testing.T) {
	errs := []error{nil, nil, errors.New("third"), errors.New("fourth")}
	if err := New(3).Each(len(errs), func(i int) error { return errs[i] }); !errors.Is(err, errs[2]) {
		t.Errorf("got %v, want %v", err, errs[2])
	}
}

// Each inner call waits for all the others, so this ends only if every thread finds its way to the inner loop: also one
// that has gone to sleep, or ended, in the meantime.
func TestIdleThreadsJoinAnInnerLoop(t *testing.T) {
	const threads = 2 * mostLingering
	pool := New(threads)
	for slow := range threads {
		var met sync.WaitGroup
		met.Add(threads)
		err := pool.Each(threads, func(i int) error {
			if i != slow {
				return nil
			}
			time.Sleep(time.Duration(slow) * lingerTime)
			return pool.Each(threads, func(int) error {
				met.Done()
				met.Wait()
				return nil
			})
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestNoCallStartsAfterAFailure(t *testing.T) {
	calls, failure := 0, errors.New("failed")
	err := New(1).Each(5, func(int) error {
		calls++
		return failure
	})
	if calls != 1 || !errors.Is(err, failure) {
		t.Errorf("%d calls and error %v, want 1 and %v", calls, err, failure)
	}
}
