package hess_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/hess-solver/hess"

// layers lists the folders from the top down, as docs/development.md draws them. A package belongs to the layer that
// has its nearest folder, and may import only its own layer and those below.
var layers = [][]string{
	{"bench"},
	{"cmd"},
	{"hessmodel/report"},
	{"hessmodel/study"},
	{"hessmodel"},
	{"hessmodel/profile"},
	{"hessmodel/internal/badinput", "hessmodel/internal/textfile"},
	{"."},
	{"bnb"},
	{"internal/linear"},
	{"presolve"},
	{"internal/barrier", "internal/ldl", "internal/ordering"},
	{"simplex"},
	{"internal/certificate", "internal/deadline", "internal/formats", "internal/judge", "internal/problemset"},
	{"milp", "internal/renumber"},
	{"internal"},
}

func layerOf(dir string) int {
	for ; ; dir = path.Dir(dir) {
		if k := slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, dir) }); k >= 0 {
			return k
		}
	}
}

// fault says why the package in dir may not import the given one, or is empty.
func fault(dir, imported string) string {
	if rest, ours := strings.CutPrefix(imported+"/", module+"/"); ours {
		if layerOf(path.Clean(rest)) < layerOf(dir) {
			return "which is in a higher layer"
		}
		return ""
	}
	host, _, _ := strings.Cut(imported, "/")
	allowed := !strings.Contains(host, ".") || strings.HasPrefix(imported, "gonum.org/v1/gonum/") || strings.HasPrefix(imported, "golang.org/x/sync/")
	// Two helpers of the ground floor format text for people, and the engine imports neither.
	if layerOf(dir) >= layerOf(".") && !allowed && dir != "internal/words" && dir != "internal/sheet" {
		return "which the engine must not link"
	}
	return ""
}

func TestImportsGoDownwards(t *testing.T) {
	seen := 0
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if why := fault(path.Dir(filepath.ToSlash(name)), imported); why != "" {
				t.Errorf("%s imports %s, %s", name, imported, why)
			}
			seen++
		}
		return nil
	})
	if err != nil || seen == 0 {
		t.Fatalf("%d imports were read: %v", seen, err)
	}
}

func TestTheLayersRefuseWhatTheyShould(t *testing.T) {
	for _, c := range [][2]string{
		{"internal/workers", module + "/milp"}, {"simplex", module + "/presolve"}, {"bnb/internal/cuts", module},
		{".", module + "/hessmodel"}, {"hessmodel/internal/sizing", module + "/hessmodel/study"}, {"milp/mps", "github.com/alecthomas/kong"},
	} {
		if fault(c[0], c[1]) == "" {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
