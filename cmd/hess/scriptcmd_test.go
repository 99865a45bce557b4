package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"
)

// field is the script command "field FILE PATH WANT [TOLERANCE]", which checks one value of a JSON document.
// PATH is dotted, as in plans.2.status, and ends in "length" for the length of a list. TOLERANCE is relative.
func field(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) < 3 {
		ts.Fatalf("usage: field FILE PATH WANT [TOLERANCE]")
	}
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &value))
	for step := range strings.SplitSeq(args[1], ".") {
		found := false
		switch node := value.(type) {
		case map[string]any:
			value, found = node[step]
		case []any:
			if i, err := strconv.Atoi(step); err == nil && i < len(node) {
				value, found = node[i], true
			} else if step == "length" {
				value, found = len(node), true
			}
		}
		if !found {
			ts.Fatalf("%s has no %q", args[1], step)
		}
	}
	matches := fmt.Sprint(value) == args[2] || value == nil && args[2] == "null"
	if got, ok := value.(float64); ok && len(args) > 3 {
		var want, tolerance float64
		_, err := fmt.Sscan(args[2]+" "+args[3], &want, &tolerance)
		ts.Check(err)
		matches = math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
	}
	if matches == negated {
		ts.Fatalf("%s is %v", args[1], value)
	}
}

// timings match what differs between two runs of the same study.
var timings = regexp.MustCompile(`"seconds": [^,]+`)

// alike is the script command "alike DIR DIR": both hold the same files, but for timings.
func alike(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: alike DIR DIR")
	}
	read := func(dir string) map[string]string {
		entries, err := os.ReadDir(ts.MkAbs(dir))
		ts.Check(err)
		files := map[string]string{}
		for _, entry := range entries {
			files[entry.Name()] = timings.ReplaceAllString(ts.ReadFile(filepath.Join(dir, entry.Name())), "")
		}
		return files
	}
	if diff := cmp.Diff(read(args[0]), read(args[1])); diff != "" {
		ts.Fatalf("%s", diff)
	}
}
