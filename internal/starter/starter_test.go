package starter

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/internal/atomicfile"
	"github.com/hess-solver/hess/internal/testenv"
)

func load(t *testing.T, overrides ...string) *hessmodel.Case {
	t.Helper()
	dir := t.TempDir()
	for _, f := range Files() {
		if err := atomicfile.Write(filepath.Join(dir, f.Name), f.Write); err != nil {
			t.Fatal(err)
		}
	}
	c, err := hessmodel.Load(filepath.Join(dir, CaseFile), overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheCaseShowsTheDefaults(t *testing.T) {
	var changed []string
	for _, k := range load(t).Keys() {
		if !k.Default {
			changed = append(changed, k.Key)
		}
	}
	if diff := cmp.Diff([]string{"name", "min_saving", "microgrids.town.distance_km"}, changed); diff != "" {
		t.Error(diff)
	}
}

func TestEveryKeyIsInTheCaseAndInTheManual(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "case-file.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range load(t, "series.town.wind={file: profiles.csv, column: works.wind}").Keys() {
		name := k.Key[strings.LastIndexByte(k.Key, '.')+1:]
		if !regexp.MustCompile(`\b` + name + `:`).MatchString(caseText) {
			t.Errorf("the case lacks %s", k.Key)
		}
		if !regexp.MustCompile("[`.{ ]" + name + "[`:]").Match(manual) {
			t.Errorf("the manual lacks %s", k.Key)
		}
	}
}
