package cases

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

// WriteMeterYear writes into dir a synthetic year of 15-minute data, with six series for each
// microgrid and one cell in 500 spoilt, and returns the path of its case file.
func WriteMeterYear(dir string, microgrids int) (string, error) {
	settings := []byte("name: A synthetic year\nprofiles: year.csv\ntypical_days: 12\nmicrogrids:\n")
	table := []byte("time")
	kinds := [...]string{"load", "cool", "heat", "hydrogen", "pv", "wind"}
	for m := range microgrids {
		settings = fmt.Appendf(settings, "  - {name: mg%d}\n", m+1)
		for _, kind := range kinds {
			table = fmt.Appendf(table, ",mg%d.%s", m+1, kind)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	breeze := 0.5
	for t := time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC); t.Year() == 2025; t = t.Add(15 * time.Minute) {
		table = t.AppendFormat(append(table, '\n'), "2006-01-02 15:04")
		summer := -math.Cos(2 * math.Pi * float64(t.YearDay()) / 365)
		noon := -math.Cos(2 * math.Pi * float64(60*t.Hour()+t.Minute()) / (24 * 60))
		breeze = min(max(breeze+0.02*random.NormFloat64(), 0), 1)
		levels := [len(kinds)]float64{1000 + 300*noon, 300 + 200*summer, 500 - 300*summer, 50, max(0, 600*noon+150*summer), 800 * breeze}
		for range microgrids {
			for _, level := range levels {
				table = appendReading(append(table, ','), level, random)
			}
		}
	}
	path := filepath.Join(dir, "year.yaml")
	return path, errors.Join(os.WriteFile(path, settings, 0o666), os.WriteFile(filepath.Join(dir, "year.csv"), append(table, '\n'), 0o666))
}

func appendReading(table []byte, level float64, random *rand.Rand) []byte {
	switch random.IntN(1000) {
	case 0:
		return table
	case 1:
		return append(table, "-999"...)
	default:
		return strconv.AppendFloat(table, level*(0.95+0.1*random.Float64()), 'f', 1, 64)
	}
}
