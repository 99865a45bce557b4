package mps_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/milp/internal/readtest"
	"github.com/hess-solver/hess/milp/mps"
)

const (
	rows    = "ROWS\n N obj\n L cap\n"             // lines 1 to 3
	columns = rows + "COLUMNS\n x obj 3 cap 2\n"   // to 5
	body    = columns + "RHS\n rhs cap 8\n"        // to 7
	plain   = " 0; x 3 [0,+Inf]; cap [-Inf,8] 2 x" // what body says
	marked  = rows + "COLUMNS\n m 'MARKER' 'INTORG'\n x obj 3\n m 'MARKER' 'INTEND'\n"
)

func conventions(tb testing.TB) []readtest.Reading {
	tb.Helper()
	file := func(name, want string, warnings ...string) readtest.Reading {
		return readtest.Reading{Name: name, Text: readtest.Convention(tb, name), Want: want, Warnings: warnings}
	}
	return []readtest.Reading{
		file("bounds.mps", "min 0; i 1 [-Inf,9] int; j 1 [-2,4] int; k -1 [0,3] int; z -5 [0,1] int; f 1 [-Inf,+Inf]; "+
			"low [-7,+Inf] 2 i; free [-2.5,+Inf] 1 f"),
		file("keywords.mps", "min 0; RHS 1 [0,+Inf]; UP 4 [0,9]; RANGES [6,+Inf] 1 RHS 1 UP; BOUNDS [-Inf,5] 1 RHS"),
		file("maximise.mps", "max 10; x 3 [0,+Inf]; y 2 [0,6]; cap [-Inf,8] 2 x 1 y", "line 11: the objective's constant is read as 10"),
		file("ranges.mps", "min 0; a 1 [0,+Inf]; b -1 [0,+Inf]; c -1 [0,+Inf]; d 1 [0,+Inf]; "+
			"l [6,10] 1 a; g [2,5] 1 b; up [5,7] 1 c; down [4,7] 1 d", `line 5: N row "note"`),
		file("spaces.mps", "min 0; gas in 2 [0,+Inf]; grid in 3 [0,+Inf]; row 1 [10,+Inf] 1 gas in 1 grid in; row 2 [-Inf,4] 1 gas in"),
	}
}

func comments() []readtest.Reading {
	c := func(name, text, want string, warnings ...string) readtest.Reading {
		return readtest.Reading{Name: name, Text: text + "ENDATA\n", Want: want, Warnings: warnings}
	}
	const (
		lpSolve  = "*<meta creator='lp_solve v5.5'>\n"
		wasMax   = lpSolve + "*<meta origsense='MAX'>\n*\nNAME\n"
		gurobi   = "NAME m\n* Max problem is converted into Min one\n"
		restored = "; x -3 [0,+Inf]; cap [-Inf,8] 2 x"
	)
	return []readtest.Reading{
		c("lp_solve's negated maximum", wasMax+body, "max 0"+restored, "line 2: maximising"),
		c("lp_solve's negated constant", wasMax+body+" rhs obj -7\n", "max 7"+restored, "maximising", "read as 7, since lp_solve"),
		c("lp_solve's free maximum", wasMax+"OBJSENSE\n MAX\n"+body, "max"+plain),
		c("lp_solve's free constant", wasMax+"OBJSENSE\n MAX\n"+body+" rhs obj -7\n", "max 7"+plain[2:], "read as 7, since lp_solve"),
		c("lp_solve's minimum", lpSolve+"*<meta origsense='MIN'>\n"+body+" rhs obj 7\n", "min 7"+plain[2:], "read as 7, since lp_solve"),
		c("lp_solve's integer", lpSolve+marked, "min 0; x 3 [0,+Inf] int; cap [-Inf,0]", "no upper limit, since lp_solve"),
		c("lp_solve's negative upper bound", lpSolve+body+"BOUNDS\n UP BND x -1\n", "min 0; x 3 [0,-1]; cap [-Inf,8] 2 x", "keeps its lower bound"),
		c("lp_solve's empty column", lpSolve+body+"BOUNDS\n UP BND z 4\n", "min 0; x 3 [0,+Inf]; z 0 [0,4]; cap [-Inf,8] 2 x", `"z" is not in COLUMNS`),
		c("Gurobi's negated maximum", gurobi+body+" rhs obj 7\n", "max 7"+restored, "line 2: maximising", "read as 7, minus"),
		c("Gurobi's comment and a sense", gurobi+body+"OBJSENSE MAX\n", "max"+plain),
		c("a negated maximum that is minimised", gurobi+"OBJSEN\n MIN\n"+body, "min"+plain),
		c("a dollar on every line", "$ top\n"+strings.ReplaceAll("NAME m\nOBJSENSE\n MAX\n"+marked+"RHS\n cap 8\nRANGES\n r cap 2\nBOUNDS\n UP x 4\n MI b x\n",
			"\n", " $ cap 1 of 4\n"), "max 0; x 3 [-Inf,4] int; cap [6,8]"),
		c("dollars joined to their comments", "OBJSENSE $why\n MAX $why\n"+body+"BOUNDS $why\n FR b x $why\n UP x 4\t$why\n", "max 0; x 3 [-Inf,4]; cap [-Inf,8] 2 x"),
		c("dollars in names", "ROWS\n N $o\n L $r $ why\nCOLUMNS\n $x $o 1 $r 2 $ why\nRHS\n $s $r 3 $q 4\nBOUNDS\n MI $b $x $why\n",
			"min 0; $x 1 [-Inf,+Inf]; $r [-Inf,3] 2 $x"),
		c("dollars in fixed columns", "ROWS\n N  obj\n L  row 1     $ a name with a blank\nCOLUMNS\n"+
			"    x 1       row 1     2              $ why\n              $only a comment\n    x 1       obj       3              $ runs over the fields that follow\n",
			"min 0; x 1 3 [0,+Inf]; row 1 [-Inf,0] 2 x 1"),
	}
}

func readings(tb testing.TB) []readtest.Reading {
	tb.Helper()
	c := func(name, text, want string, warnings ...string) readtest.Reading {
		return readtest.Reading{Name: name, Text: text + "ENDATA\n", Want: want, Warnings: warnings}
	}
	bounded := func(bounds string) string { return "min 0; x 3 " + bounds + "; cap [-Inf,8] 2 x" }
	return append(slices.Concat(conventions(tb), comments()),
		c("sense on its own line", "NAME\nOBJSENSE\n    MAX\n"+body, "max"+plain),
		c("sense unindented before the name", "OBJSENSE\nMAXIMIZE\nNAME a\n"+body, "max"+plain),
		c("sense at the end", body+"OBJSENSE MAX\n", "max"+plain),
		c("PuLP's comment", "*SENSE:Maximize\nNAME m\n"+body, "max"+plain, "line 1: maximising"),
		c("PuLP minimising", "*SENSE:Minimize\n"+body, "min"+plain),
		c("OBJSENSE beats the comment", "*SENSE:Maximize\nOBJSENSE\n MIN\n"+body, "min"+plain),
		c("lower case", strings.ToLower(body)+"bounds\n up b x 4\n", bounded("[0,4]")),
		c("no indent and tabs", "ROWS\nN\tobj\nL\tcap\nCOLUMNS\nx\tobj\t3\tcap\t2\nRHS\nRHS\tcap\t8\n", "min"+plain),
		c("all indented", strings.ReplaceAll(" NAME a\n"+body, "\n", "\n  "), "min"+plain),
		c("no set names", columns+"RHS\n cap 8\nBOUNDS\n UP x 4\n MI x\n", bounded("[-Inf,4]")),
		c("empty sections", body+"RANGES\nBOUNDS\nSOS\n", "min"+plain),
		c("comments", body+"  * indented\n* plain\n\nBOUNDS\n UP b x 4 $ why\n", bounded("[0,4]")),
		c("number spellings", rows+"COLUMNS\n x obj +.3D1 cap 2.\nRHS\n r cap 8.000000000000e+00\n", "min"+plain),
		c("1e30", body+"BOUNDS\n LO b x -1e30\n UP b x 1E+30\n", bounded("[-Inf,+Inf]")),
		c("inf", body+"BOUNDS\n LO b x -Inf\n UP b x Infinity\n", bounded("[-Inf,+Inf]")),
		c("BV with a value", body+"BOUNDS\n BV b x 1.0\n", bounded("[0,1] int")),
		c("BV with a value and no set", body+"BOUNDS\n BV x 1\n", bounded("[0,1] int")),
		c("negative upper bound", body+"BOUNDS\n UP b x -2\n", bounded("[-Inf,-2]"), "line 9: column \"x\" has a negative upper"),
		c("negative upper bound, then a lower", body+"BOUNDS\n UP b x -2\n LO b x 0\n", bounded("[0,-2]")),
		c("marked with no bounds", marked, "min 0; x 3 [0,1] int; cap [-Inf,0]", "line 6: integer column \"x\" has no bounds"),
		c("marked with PuLP's lower bound", marked+"BOUNDS\n LO BND x 0\n", "min 0; x 3 [0,+Inf] int; cap [-Inf,0]",
			`line 9: integer column "x" has only a lower bound`),
		c("marked with MI", marked+"BOUNDS\n MI BND x\n", "min 0; x 3 [-Inf,+Inf] int; cap [-Inf,0]", "only a lower bound"),
		c("marked with both bounds", marked+"BOUNDS\n PL BND x\n LO BND x 2\n", "min 0; x 3 [2,+Inf] int; cap [-Inf,0]"),
		c("LI without markers", body+"BOUNDS\n LI b x 2\n", bounded("[2,+Inf] int")),
		c("marked with PL", marked+"BOUNDS\n PL BND x\n", "min 0; x 3 [0,+Inf] int; cap [-Inf,0]"),
		c("GLPK's constant and empty column", "* Format:     Free MPS\n"+columns+" e cap 0 $ empty column\nRHS\n RHS1 obj 7\n",
			"min 7; x 3 [0,+Inf]; e 0 [0,+Inf]; cap [-Inf,0] 2 x", "GLPK wrote"),
		c("lazy rows", rows+"LAZYCONS\n G a\n L 2 b\nCOLUMNS\n x a 1 b 2\n", "min 0; x 0 [0,+Inf]; cap [-Inf,0]; a [0,+Inf] 1 x; b [-Inf,0] 2 x"),
		c("OBJNAME", "OBJNAME\n two\nROWS\n N one\n N two\nCOLUMNS\n x one 1 two 2\n", "min 0; x 2 [0,+Inf]", `N row "one"`),
		c("no objective", "ROWS\n G a\nCOLUMNS\n x a 1\n", "min 0; x 0 [0,+Inf]; a [0,+Inf] 1 x"),
		c("second set", body+" other cap 9\n other cap 10\n", "min"+plain, `"other" is left out: only the first, "rhs", counts (and 1 more`),
		c("second right-hand side", columns+"RHS\n r cap 1 cap 8\n", "min"+plain, "second right-hand side"),
		c("repeats", rows+"COLUMNS\n x cap 1\n x cap 2\n y obj 1\n x cap 4\n",
			"min 0; x 0 [0,+Inf]; y 1 [0,+Inf]; cap [-Inf,0] 7 x", "line 6: column \"x\" has two", "line 8: column \"x\" comes back"),
		c("fixed continuation", rows+"COLUMNS\n    x         obj       3\n              cap       2\nRHS\n    RHS 1     cap       8\n", "min"+plain),
		c("Latin-1", "ROWS\n N obj\nCOLUMNS\n caf\xe9 obj 1\n", "min 0; café 1 [0,+Inf]"),
		c("notes after the end", body+"ENDATA\nIMPORTANCES\nx 2\n", "min"+plain),
	)
}

func refusals() []readtest.Refusal {
	c := func(text string, line int, want string) readtest.Refusal {
		return readtest.Refusal{Text: text + "ENDATA\n", Line: line, Want: want}
	}
	return []readtest.Refusal{
		{Text: "", Want: "holds no model"},
		{Text: body, Line: 7, Want: "without ENDATA"},
		c("Minimize\n x\n", 1, "expected an MPS section"),
		c("OBJSENSE UP\n", 1, "MAX or MIN"),
		c("OBJNAME gain\n"+body, 9, `"gain", which is not an N row`),
		c(rows+" X odd\n", 4, "N, L, G or E"),
		c(rows+" G cap\n", 4, "declared twice"),
		c(columns+" y cup 1\n", 6, `row "cup" is not declared`),
		c(columns+" y cap 1,5\n", 6, `must be a number, not "1,5"`),
		c(columns+" y cap NaN\n", 6, "must be a number"),
		c(columns+" y cap 0x10\n", 6, "must be a number"),
		c(columns+" y cap 1e999\n", 6, "must be finite"),
		c(columns+" y cap\n", 6, "a COLUMNS line holds"),
		c(columns+" cap 1\n", 6, "a COLUMNS line holds"),
		c(columns+"RHS\n r cap -1e30\n", 7, "would have to be infinite"),
		c(body+"BOUND\n", 8, `"BOUND" is not a known section`),
		c(body+"BOUNDS\n UP b y 1\n", 9, `column "y" is not declared`),
		c(body+"BOUNDS\n UP b x $ 4\n", 9, "a BOUNDS line holds"),
		c(columns+" y cup 1 $ a long comment\n", 6, `row "cup" is not declared`),
		c(columns+" $y cup 1\n", 6, `row "cup" is not declared`),
		c(body+"BOUNDS\n UP b x\n", 9, "a number"),
		c(body+"BOUNDS\n XX b x 1\n", 9, "a bound's type"),
		c(body+"BOUNDS\n LO b x 1e30\n", 9, "would have to be infinite"),
		c(body+"QUADOBJ\n x x 2\n", 8, "quadratic terms (QUADOBJ) are not supported"),
		c(body+"QCMATRIX cap\n x x 2\n", 8, "quadratic terms"),
		c(body+"ENDATA\nNAME q\nQSECTION\n x x 2\n", 10, "quadratic terms"),
		c(body+"CSECTION k 0 QUAD\n x\n", 8, "conic constraints"),
		c("ROWS\n N a 2 1 0 0\n", 2, "multiple objectives"),
	}
}

func TestRead(t *testing.T)     { readtest.CheckReadings(t, mps.Read, readings(t)) }
func TestRefusals(t *testing.T) { readtest.CheckRefusals(t, mps.Read, refusals()) }
func FuzzRead(f *testing.F)     { readtest.Fuzz(f, mps.Read, mps.Write, readings(f), refusals()) }

func TestWriteFixedFitsItsFields(t *testing.T) {
	var b milp.Builder
	x, y := b.Continuous("a long name 1", 0, 1.0/3), b.Integer("a long name 2", 0, math.Inf(1))
	b.Between("row", 1, 2, x.Times(-1.23456789012345e-100), y.Times(123456789012345678))
	p, _ := b.Problem()
	var file strings.Builder
	if err := mps.WriteFixed(&file, p); err != nil {
		t.Fatal(err)
	}
	readtest.CheckReadings(t, mps.Read, []readtest.Reading{{Text: file.String(),
		Want: "min 0; a_long_n 0 [0,0.3333333333]; a_long_2 0 [0,+Inf] int; row [1,2] -1.2346e-100 a_long_n 1.234568e+17 a_long_2"}})
}

func TestWriteRefusesACrossedRow(t *testing.T) {
	var b milp.Builder
	b.Between("crossed", 2, 1)
	p, _ := b.Problem()
	var file strings.Builder
	if err := mps.Write(&file, p); !errors.Is(err, milp.ErrUnsupported) || file.Len() > 0 {
		t.Errorf("got error %v after %d bytes", err, file.Len())
	}
}

func TestNothingIsLeftOutInSilence(t *testing.T) {
	const head = "NAME\nROWS\n N obj\n L c\nCOLUMNS\n x obj -1 c 1\nRHS\n RHS c 4\n"
	const model = "min 0; x -1 [0,+Inf]; c [-Inf,4] 1 x"
	readtest.CheckReadings(t, mps.Read, []readtest.Reading{
		{Name: "bounds after the end", Text: head + "ENDATA\nBOUNDS\n UP B x 2\n", Want: model, Warnings: []string{"BOUNDS follows ENDATA"}},
		{Name: "a second constant of 0", Text: head + " RHS obj 3\n RHS obj 0\nENDATA\n", Want: model, Warnings: []string{"second right-hand side"}},
	})
	readtest.CheckRefusals(t, mps.Read, []readtest.Refusal{{Text: head + " RHS obj inf\nENDATA\n", Line: 9, Want: "constant must be finite"}})
}
