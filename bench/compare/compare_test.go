package main

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/internal/testenv"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == childCommand {
		main()
		return
	}
	m.Run()
}

// The problems have ranges, bounds and a constant, which every peer must be given correctly.
func TestEverySolverIsRunAndUnderstood(t *testing.T) {
	for _, p := range peers() {
		testenv.Tool(t, p.program)
	}
	shared := testenv.Shared(t, "")
	t.Chdir(testenv.Root(t))
	var out, log strings.Builder
	args := []string{"-shared", shared, "-parts", "netlib,gonum=2s,quick,relaxations,modern", "-only", "afiro,e226,p0033,flugpl,genx-7,haprp", "-jobs", "2"}
	if err := run(t.Context(), args, &out, &log); err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	for pattern, want := range map[string]int{
		`\| Hess \| 2 of 2 \| 0 `: 2, `\| GLPK \| 2 of 2 \| 0 `: 2, `\| CLP \| 2 of 2 \| 0 `: 1, `\| CBC \| 2 of 2 \| 0 `: 1,
		`\| HiGHS \| 2 of 2 \| 0 `: 1, `\| genx-7( \| [0-9.]+){3} \|`: 1,
		`\| haprp( \| [0-9.]+){3} \|`: 1, `\| 1 of 1; HiGHS 1; SCIP 1 \|`: 1,
		`gonum solved [12], gave a wrong optimum for 0`: 1, `\| (yes|\*\*no\*\*) \|`: 6,
	} {
		if got := len(regexp.MustCompile(pattern).FindAllString(out.String(), -1)); got != want {
			t.Errorf("%s matches %d times, want %d, in\n%s", pattern, got, want, &out)
		}
	}
}

func TestOnlyTheRightObjectiveInTimeCountsAsSolved(t *testing.T) {
	j := job{Instance: problemset.Instance{Lower: 100, Upper: 100}, limit: 10 * time.Second, gap: 1e-4}
	for _, c := range []struct {
		seconds, objective float64
		want               outcome
	}{
		{2, 100.005, outcome{verdict: solved, seconds: 2}},
		{2, 100.1, outcome{verdict: wrong, seconds: 10}},
		{11, 100, outcome{verdict: timedOut, seconds: 10}},
		{10, math.NaN(), outcome{verdict: timedOut, seconds: 10}},
		{2, math.NaN(), outcome{verdict: failed, seconds: 10}},
	} {
		if got := j.judge(process{seconds: c.seconds}, c.objective); got != c.want {
			t.Errorf("%v after %v s: got %#v, want %#v", c.objective, c.seconds, got, c.want)
		}
	}
}

func TestShiftedMean(t *testing.T) {
	if got := shiftedMean([]float64{0, 8}, 1); math.Abs(got-2) > 1e-12 {
		t.Errorf("got %v, want 2", got)
	}
}

func TestAnUnfinishedSearchShowsItsGap(t *testing.T) {
	j := job{Instance: problemset.Instance{Lower: 90, Upper: math.Inf(1)}, limit: time.Second, gap: defaultGap}
	const scip, highs = "SCIP Status : solving was interrupted [time limit reached]\n", "\n  Status  Time limit reached\n"
	for _, c := range []struct{ peer, printed, want string }{
		{"scip", scip + "Primal Bound : +1.0e+02 (3 solutions)\nDual Bound : +9.95e+01\n", "gap 0.500%"},
		{"scip", scip + "Primal Bound : +1.0e+20 (0 solutions)\nDual Bound : +9.95e+01\n", "no solution"},
		{"highs", highs + "  Primal bound  100\n  Dual bound  -inf\n", "no bound"},
		{"highs", highs + "  Primal bound  inf\n  Dual bound  80\n", "no solution"},
		{"highs", "\n  Status  Optimal\n  Primal bound  80\n  Dual bound  80\n", "wrong"},
		{"highs", "", "limit"},
	} {
		o := peers()[c.peer].outcome(j, process{stdout: []byte(c.printed), seconds: 1})
		if o.String() != c.want || o.within(modellersGap) != strings.HasPrefix(c.want, "gap") {
			t.Errorf("%q: got %v, want %s", c.printed, o, c.want)
		}
	}
}

func TestTheBetterPeerIsChosenForEachProblem(t *testing.T) {
	in := func(seconds float64) outcome { return outcome{verdict: solved, seconds: seconds} }
	limit := outcome{verdict: timedOut, seconds: 99}
	r := &race{
		problems: []problemset.Instance{{Name: "a"}, {Name: "b"}, {Name: "c"}}, shift: 1,
		outcomes: [][]outcome{{in(3), in(11), limit}, {in(1), limit, in(15)}, {in(5), in(3), limit}},
	}
	better := r.betterPeer()
	if worst, name := r.worst(better, 10); worst != 3 || name != "b" {
		t.Errorf("the worst is %s at %v, want b at 3", name, worst)
	}
	if got, want := r.meanOf(better), math.Cbrt(2*4*16)-1; math.Abs(got-want) > 1e-12 {
		t.Errorf("the mean is %v, want %v", got, want)
	}
}

func TestTheSecondYearFollowsTheFirstAndDiffersALittle(t *testing.T) {
	both, err := withSecondYear("time,a.load,a.pv\n2017-12-31 23:00,1000,0\n")
	if want := `^time,a.load,a.pv\n2017-12-31 23:00,1000,0\n2018-12-31 23:00,(9[4-9]|10[0-5])\d\.\d,0\.0\n$`; err != nil ||
		!regexp.MustCompile(want).Match(both) || strings.Contains(string(both), "1000.0") {
		t.Errorf("got %q and %v", both, err)
	}
}
