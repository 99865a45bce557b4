package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(s string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, written := io.WriteString(w, s)
		return errors.Join(written, err)
	}
}

func expect(t *testing.T, path, content string, filesBeside int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != content || len(entries)-1 != filesBeside {
		t.Errorf("content %.20q among %v, want %q and %d other files", got, entries, content, filesBeside)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.json")
	must(t, Write(path, text("old", nil)))
	broken := errors.New("broken")
	if err := Write(path, text(strings.Repeat("new", 10000), broken)); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old", 0)
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	must(t, os.WriteFile(target, []byte("old"), 0o600))
	must(t, os.Symlink(target, link))
	must(t, Write(link, text("new", nil)))
	expect(t, target, "new", 1)
	info, err := os.Stat(target)
	must(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("mode %v", info.Mode())
	}
}

func TestCheck(t *testing.T) {
	dir := t.TempDir()
	input, link := filepath.Join(dir, "input"), filepath.Join(dir, "link")
	must(t, os.WriteFile(input, []byte("data"), 0o600))
	must(t, os.Symlink(input, link))
	must(t, Check(filepath.Join(dir, "new"), input))
	for path, want := range map[string]string{
		link:                            "one of the input files",
		dir:                             "a directory",
		filepath.Join(dir, "no", "new"): "no such file",
	} {
		if err := Check(path, input); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("Check(%s) = %v, want %q", path, err, want)
		}
	}
	expect(t, input, "data", 1)
}
