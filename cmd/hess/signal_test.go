//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/study"
)

// interrupt signals the real program in the middle of a long run, and returns what it saved as name.
// Nothing tells from outside how far it has got, so it gets more time until the result is far enough.
func interrupt(t *testing.T, signal syscall.Signal, name string, farEnough func([]byte) bool, args ...string) string {
	t.Helper()
	for wait := 300 * time.Millisecond; wait < time.Minute; wait *= 2 {
		out := filepath.Join(t.TempDir(), "out")
		var stdout bytes.Buffer
		cmd := exec.CommandContext(t.Context(), "hess", append(args, "--json", "--out", out)...)
		cmd.Stdout = &stdout
		must(t, cmd.Start())
		// The directory appears after the signals are caught.
		for began := time.Now(); time.Since(began) < time.Minute; time.Sleep(10 * time.Millisecond) {
			if _, err := os.Stat(out); err == nil {
				break
			}
		}
		time.Sleep(wait)
		must(t, cmd.Process.Signal(signal))
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
			t.Fatalf("hess ended with %v", err)
		}
		data, err := os.ReadFile(filepath.Join(out, name))
		must(t, err)
		if !bytes.Equal(data, stdout.Bytes()) {
			t.Fatal("the saved and the printed document differ")
		}
		if farEnough(data) {
			return filepath.Join(out, name)
		}
	}
	t.Fatal("no interrupted run kept anything")
	return ""
}

func TestCtrlCKeepsTheBestPlan(t *testing.T) {
	hard := example(t, "three-parks/hybrid-paper")
	path := interrupt(t, syscall.SIGINT, "plan.json", func(data []byte) bool {
		plan := readPlan(t, data)
		if plan.Status != hessmodel.Interrupted {
			t.Fatalf("the status is %s", plan.Status)
		}
		return plan.Operator != nil
	}, "plan", hard, "--gap=0")
	hess(t, exitOK, "verify", hard, path)
}

func TestTerminationKeepsTheScenariosThatAreDone(t *testing.T) {
	path := interrupt(t, syscall.SIGTERM, "montecarlo.json", func(data []byte) bool {
		result, err := study.Read(bytes.NewReader(data))
		must(t, err)
		if status := result.Head().Status; status != study.Interrupted {
			t.Fatalf("the status is %s", status)
		}
		return result.(*study.MonteCarlo).Compared > 0
	}, "montecarlo", example(t, "small/hybrid"), "--scenarios=1000000")
	hess(t, exitBadInput, "merge", path)
}
