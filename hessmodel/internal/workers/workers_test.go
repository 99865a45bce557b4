package workers

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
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
