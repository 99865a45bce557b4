package cells

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"sync"

	"github.com/hess-solver/hess/hessmodel/internal/model"
)

// cachedCells bounds a Cache, at about 60 MB. It is twenty times what forty typical days need.
const cachedCells = 300_000

// Cache remembers maps by everything that they are built from, so a hit is always what Build would return.
// The zero Cache is ready, and a nil one remembers nothing. It is safe for concurrent use.
type Cache struct {
	mu    sync.Mutex
	maps  map[[sha256.Size]byte]*Map
	cells int
}

// Build is like the function Build.
func (c *Cache) Build(ctx context.Context, f *model.Follower, limits Limits, voluntary bool) (*Map, error) {
	if c == nil {
		return Build(ctx, f, limits, voluntary)
	}
	key := digest(f, limits, voluntary)
	c.mu.Lock()
	m := c.maps[key]
	c.mu.Unlock()
	if m != nil {
		return m, nil
	}
	m, err := Build(ctx, f, limits, voluntary)
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.maps == nil || c.cells > cachedCells {
		c.maps, c.cells = map[[sha256.Size]byte]*Map{}, 0
	}
	c.maps[key] = m
	c.cells += len(m.Cells) + 1
	return m, nil
}

func digest(f *model.Follower, limits Limits, voluntary bool) [sha256.Size]byte {
	data := []byte{0}
	if voluntary {
		data[0] = 1
	}
	lp := f.LP
	for _, indices := range [][]int{{len(lp.Cost)}, lp.A.Start, lp.A.Index} {
		for _, i := range indices {
			data = binary.AppendVarint(data, int64(i))
		}
	}
	for _, values := range [][]float64{
		{limits.Charge, limits.Discharge, limits.Intake}, lp.A.Value, lp.Cost, f.Payoff, lp.ColLower, lp.ColUpper, lp.RowLower,
	} {
		for _, v := range values {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
		}
	}
	return sha256.Sum256(data)
}
