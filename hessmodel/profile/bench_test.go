package profile

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkMeterFiles reads, cleans and clusters a year of 15-minute data with a file for each series.
func BenchmarkMeterFiles(b *testing.B) {
	microgrids := 30
	if testing.Short() {
		microgrids = 1
	}
	text := "Datum;Uhrzeit;kWh\n" + rows(on(2025, time.January, 1), 365, quarter, func(at time.Time, kw float64) string {
		return at.Format("02.01.2006;15:04;") + comma(kw+float64(at.Unix()%1009))
	})
	s := profilesSource(b.TempDir(), "")
	s.Microgrids = nil
	for g := range microgrids {
		s.Microgrids = append(s.Microgrids, fmt.Sprint("mg", g))
		for _, kind := range microgridKinds {
			name := s.Microgrids[g] + "." + kind
			if err := os.WriteFile(filepath.Join(s.Dir, name), []byte(text), 0o600); err != nil {
				b.Fatal(err)
			}
			s.Series = append(s.Series, Export{Name: name, File: name, Scale: 1})
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		mustRead(b, s)
	}
}
