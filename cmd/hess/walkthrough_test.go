package main

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hess-solver/hess/internal/testenv"
)

var slowSteps = flag.Bool("slow", false, "also run the walk-through's slowest command")

const slowestStep = "hess plan site.yaml --set typical_days=all"

var (
	fencedBlock = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	// portable matches the commands that sh, PowerShell and cmd.exe all split at the spaces, and leave alone.
	portable = regexp.MustCompile(`^(hess|cd)( [\w./=:-]+)+$`)
	figure   = regexp.MustCompile(`\d+(,\d{3})*(\.\d+)?`)
	amount   = regexp.MustCompile(`\d+(,\d{3})+`)
	seconds  = regexp.MustCompile(`[\d.]+ s\b`)
	// tied matches the costs as traded and the payments that make up for them, which differ among equally good plans.
	tied = regexp.MustCompile(`(?m)[\d,]+ +[+-][\d,]+( +[\d,]+ +[\d.]+%)$|after \w+ [\d,]+ in settlement|loses [\d,]+\.$`)
	// devicePayback is at the posted prices, and so depends on the same ties.
	devicePayback = regexp.MustCompile(`(?m)^( +(battery|electrolyser|tank) .* kWh? +[\d,]+) +[\d.]+$`)
)

// TestTheWalkThroughShowsWhatItsCommandsPrint runs each "$" line of the page in a copy of the example. What follows the
// line must be all its warnings and then its output, where a line "..." stands for any number of lines.
func TestTheWalkThroughShowsWhatItsCommandsPrint(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	root, work := testenv.Root(t), t.TempDir()
	page := readText(t, filepath.Join(root, "docs", "walkthrough.md"))
	if err := os.CopyFS(filepath.Join(work, "examples", "meters"), os.DirFS(filepath.Join(root, "examples", "meters"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(work)
	if err := os.RemoveAll(filepath.Join("examples", "meters", "my-site")); err != nil { // left by a reader
		t.Fatal(err)
	}
	shown, commands := "", 0
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		switch shown += block[2]; block[1] {
		case "yaml":
			if !strings.Contains(readText(t, "site.yaml"), block[2]) {
				t.Errorf("site.yaml does not hold\n%s", block[2])
			}
		case "console":
			commands += runSteps(t, block[2])
		default:
			t.Errorf("a block of %q is held to nothing", block[1])
		}
	}
	if commands == 0 {
		t.Error("the page has no commands")
	}
	for _, a := range amount.FindAllString(fencedBlock.ReplaceAllString(page, ""), -1) {
		if !slices.Contains(amount.FindAllString(shown, -1), a) {
			t.Errorf("the text gives %s, which no command prints", a)
		}
	}
}

// TestThePagesShowWhatTheirCommandsPrint holds the sample output of other pages to the same rule.
func TestThePagesShowWhatTheirCommandsPrint(t *testing.T) {
	t.Chdir(testenv.Root(t))
	for _, page := range []string{"commands.md", "deal.md"} {
		commands := 0
		for _, block := range fencedBlock.FindAllStringSubmatch(readText(t, filepath.Join("docs", page)), -1) {
			if block[1] == "console" {
				commands += runSteps(t, block[2])
			}
		}
		if commands == 0 {
			t.Errorf("%s has no commands", page)
		}
	}
}

// runSteps runs the "$" lines of a block, and returns how many it ran.
func runSteps(t *testing.T, block string) (commands int) {
	t.Helper()
	for _, step := range strings.Split("\n"+block, "\n$ ")[1:] {
		if command, want, _ := strings.Cut(step, "\n"); command != slowestStep || *slowSteps {
			runStep(t, command, want)
			commands++
		}
	}
	return commands
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func runStep(t *testing.T, command, want string) {
	t.Helper()
	if !portable.MatchString(command) {
		t.Fatalf("%q does not work in every shell", command)
	}
	args := strings.Fields(command)
	if args[0] == "cd" {
		t.Chdir(args[1])
		return
	}
	var stdout, stderr strings.Builder
	if code := run(t.Context(), args[1:], &stdout, &stderr); code != exitOK {
		t.Fatalf("%s: exit code %d\n%s", command, code, &stderr)
	}
	wanted, warnings := linesOf(want), linesOf(stderr.String())
	if n := min(len(warnings), len(wanted)); !slices.EqualFunc(wanted[:n], warnings, sameLine) || !abridges(wanted[n:], linesOf(stdout.String())) {
		t.Errorf("%s prints\n%s%s\nand the page shows\n%s", command, &stderr, &stdout, want)
	}
}

// linesOf leaves out empty lines, times, ties and the width of columns.
func linesOf(text string) (lines []string) {
	text = tied.ReplaceAllString(seconds.ReplaceAllString(filepath.ToSlash(text), "0 s"), "$1")
	for line := range strings.Lines(devicePayback.ReplaceAllString(text, "$1")) {
		if fields := strings.Fields(line); len(fields) > 0 {
			lines = append(lines, strings.Join(fields, " "))
		}
	}
	return lines
}

func abridges(want, got []string) bool {
	if len(want) == 0 {
		return len(got) == 0
	}
	if want[0] == "..." {
		return abridges(want[1:], got) || len(got) > 0 && abridges(want, got[1:])
	}
	return len(got) > 0 && sameLine(want[0], got[0]) && abridges(want[1:], got[1:])
}

// sameLine lets a figure differ in its fifth digit, as it may on a processor that rounds otherwise.
func sameLine(want, got string) bool {
	value := func(text string) float64 {
		v, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
		return v
	}
	return figure.ReplaceAllString(want, "0") == figure.ReplaceAllString(got, "0") &&
		slices.EqualFunc(figure.FindAllString(want, -1), figure.FindAllString(got, -1), func(a, b string) bool {
			return math.Abs(value(a)-value(b)) <= 1e-4*value(a)
		})
}
