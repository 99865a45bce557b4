package reduced

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/hess-solver/hess/milp"
)

func TestEditsMatchADenseMatrix(t *testing.T) {
	const n = 6
	all := []int{0, 1, 2, 3, 4, 5}
	random := rand.New(rand.NewPCG(1, 2))
	dense := mat.NewDense(n, n, nil)
	dense.Apply(func(int, int, float64) float64 { return float64(random.IntN(2)) }, dense)
	m := newMatrix(milp.MatrixOf(dense))
	for step := range 5000 {
		i, j, v := random.IntN(n), random.IntN(n), float64(random.IntN(4))
		switch random.IntN(20) {
		case 0:
			m.takeRow(int32(i))
			dense.SetRow(i, make([]float64, n))
		case 1:
			m.takeCol(int32(j))
			dense.SetCol(j, make([]float64, n))
		default:
			m.set(int32(i), int32(j), v)
			dense.Set(i, j, v)
		}
		if i, j = random.IntN(n), random.IntN(n); m.At(int32(i), int32(j)) != dense.At(i, j) || !mat.Equal(m.Compress(all, all), dense) {
			t.Fatalf("step %d: got %v, want %v", step, m.Rows, dense)
		}
	}
}
