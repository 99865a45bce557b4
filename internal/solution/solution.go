// Package solution presents the result of solving a model: as JSON, as a solution file, as tables and as text.
package solution

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/milp"
)

// schema is the version of the JSON document.
const schema = 1

// Solution is the JSON document of hess solve. What does not exist is nil.
type Solution struct {
	Schema     int      `json:"schema"`
	Kind       string   `json:"kind"`
	Name       string   `json:"name"`
	Sense      string   `json:"sense"`
	Status     string   `json:"status"`
	Objective  *float64 `json:"objective"`
	Bound      *float64 `json:"bound"`
	Gap        *float64 `json:"gap"`
	Nodes      int      `json:"nodes"`
	Iterations int      `json:"iterations"`
	Seconds    float64  `json:"seconds"`

	Columns      *Values `json:"columns"`
	Rows         *Values `json:"rows"`
	ReducedCosts *Values `json:"reduced_costs"`
	Duals        *Values `json:"duals"`

	Warnings []string `json:"warnings"`
}

// New names the result's values.
func New(p *milp.Problem, r *bnb.Result, elapsed time.Duration, warnings []string) *Solution {
	s := &Solution{
		Schema: schema, Kind: "solve", Name: p.Name, Sense: "minimize", Status: r.Status.String(), Bound: finite(r.Bound),
		Nodes: r.Nodes, Iterations: r.Iterations, Seconds: elapsed.Seconds(), Warnings: append([]string{}, warnings...),
	}
	if p.Sense == milp.Maximize {
		s.Sense = "maximize"
	}
	if r.Status != milp.Optimal && r.X == nil || r.Status == milp.Unbounded {
		return s
	}
	rows, cols := p.Dims()
	rowNames, colNames := distinct(rows, p.RowName), distinct(cols, p.ColName)
	s.Objective, s.Gap = finite(r.Objective), finite(r.Gap)
	s.Columns, s.Rows = &Values{colNames, r.X}, &Values{rowNames, activities(p, r.X)}
	if r.ReducedCosts != nil {
		s.ReducedCosts, s.Duals = &Values{colNames, r.ReducedCosts}, &Values{rowNames, r.Duals}
	}
	return s
}

func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return new(v + 0) // adding 0 turns -0 into 0
}

// cancellation is the share of a sum's largest term below which the sum is rounding error.
const cancellation = 1e-14

func activities(p *milp.Problem, x []float64) []float64 {
	sums, largest := make([]float64, len(p.RowLower)), make([]float64, len(p.RowLower))
	for j, v := range x {
		index, value := p.A.Column(j)
		for k, i := range index {
			sums[i] += value[k] * v
			largest[i] = max(largest[i], math.Abs(value[k]*v))
		}
	}
	for i, sum := range sums {
		if math.Abs(sum) < cancellation*largest[i] {
			sums[i] = 0
		}
	}
	return sums
}

// distinct marks a repeated name with its index, so that no value is lost in a JSON object.
func distinct(n int, name func(int) string) []string {
	names, first := make([]string, n), make(map[string]int, n)
	for k := n - 1; k >= 0; k-- {
		names[k] = name(k)
		first[names[k]] = k
	}
	for k := range names {
		for owner, taken := first[names[k]]; taken && owner != k; owner, taken = first[names[k]] {
			names[k] += "#" + strconv.Itoa(k)
		}
	}
	return names
}

// Values are numbers by name. In JSON they are an object, in the model's order.
type Values struct {
	names  []string
	values []float64
}

func (v *Values) at(k int) float64 { return v.values[k] + 0 }

// MarshalJSON implements json.Marshaler. It spares plain names and all numbers the encoder, which would take
// as long as solving a small model.
func (v *Values) MarshalJSON() ([]byte, error) {
	const typicalEntry = 24
	b := append(make([]byte, 0, typicalEntry*len(v.names)), '{')
	for k, name := range v.names {
		if k > 0 {
			b = append(b, ',')
		}
		if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
			quoted, err := json.Marshal(name)
			if err != nil {
				return nil, err
			}
			b = append(b, quoted...)
		} else {
			b = append(append(append(b, '"'), name...), '"')
		}
		b = appendNumber(append(b, ':'), v.at(k))
	}
	return append(b, '}'), nil
}

// appendNumber uses an exponent only for very small and very large numbers, as encoding/json does.
func appendNumber(b []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return append(b, "null"...)
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}
