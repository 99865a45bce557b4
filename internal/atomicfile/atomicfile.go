// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives path what fill writes. If anything fails, path stays as it was. A file that is replaced
// keeps its permissions, and a symbolic link to it is followed. A device or a pipe is written in place.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, write(path, fill))
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(buffered(device, fill), device.Close())
	}
	path = resolve(path)
	draft, err := createBeside(path)
	if err != nil {
		return err
	}
	defer discard(draft)
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := buffered(draft, fill); err != nil {
		return err
	}
	if err := errors.Join(draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// Check returns the error that [Write] would meet at path, so that it is found before long work is done.
// It also refuses a path that is, under any name, one of the inputs.
func Check(path string, inputs ...string) error {
	return describe(path, check(path, inputs))
}

func check(path string, inputs []string) error {
	if old, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
				return errors.New("it is one of the input files")
			}
		}
		if old.IsDir() {
			return errors.New("it is a directory")
		}
		if !old.Mode().IsRegular() {
			return nil
		}
	}
	draft, err := createBeside(resolve(path))
	if err != nil {
		return err
	}
	discard(draft)
	return nil
}

func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// createBeside makes a draft on path's file system, where a rename is atomic. Unlike os.CreateTemp, it
// leaves the permissions to the umask.
func createBeside(path string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(path), ".hess-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// discard does nothing to a draft that has been renamed.
func discard(draft *os.File) {
	_ = draft.Close()
	_ = os.Remove(draft.Name())
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriter(file)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// describe names the user's path in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
