package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/hess-solver/hess/hessmodel/report"
	"github.com/hess-solver/hess/internal/atomicfile"
)

// outputFlags say where the result of a plan or a study goes.
type outputFlags struct {
	jsonFlag
	Out string `placeholder:"DIR" help:"Write the JSON, CSV tables and report.html to this directory."`
}

// file is one of the files of --out.
type file struct {
	name  string
	write func(io.Writer) error
}

func jsonFile[T any](name string, result T) file {
	return file{name, func(w io.Writer) error { return writeJSON(w, result) }}
}

func reportFiles(r *report.Report) []file {
	files := []file{{"report.html", r.WriteHTML}}
	for _, table := range r.Tables() {
		files = append(files, file{table.Name, table.WriteCSV})
	}
	return files
}

// prepare makes sure, before the long work, that the files can be written and that none is an input.
func (f *outputFlags) prepare(files []file, inputs []string) error {
	if f.Out == "" {
		return nil
	}
	if err := os.MkdirAll(f.Out, 0o777); err != nil {
		return badInput(fmt.Errorf("--out %s cannot be used as a directory: %w", f.Out, err))
	}
	for _, file := range files {
		if err := atomicfile.Check(filepath.Join(f.Out, file.name), inputs...); err != nil {
			return badInput(fmt.Errorf("--out: %w. Choose another directory", err))
		}
	}
	return nil
}

// deliver saves the files, of which the first is the JSON document, and then prints that or the summary.
// The files come first, since a closed pipe ends the process; and the result is printed even if they fail.
func (f *outputFlags) deliver(con *console, files []file, summary string, warnings []string) error {
	var saving, printing error
	for i := 0; f.Out != "" && i < len(files) && saving == nil; i++ {
		saving = atomicfile.Write(filepath.Join(f.Out, files[i].name), files[i].write)
	}
	if f.JSON {
		printing = files[0].write(con.stdout)
	} else {
		_, printing = io.WriteString(con.stdout, summary)
	}
	con.warn(warnings...)
	return cmp.Or(saving, printing)
}
