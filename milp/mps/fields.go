package mps

import "bytes"

// maxFields is more than any valid line has, and stops a line of junk from being split whole.
const maxFields = 16

// splitFree appends a line's blank-separated fields to dst.
func splitFree(dst [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line) && len(dst) < maxFields; i++ {
		if line[i] <= ' ' {
			continue
		}
		from := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		dst = append(dst, line[from:i])
	}
	return dst
}

// fixedFields are the six fields of fixed MPS, as offsets into the line.
var fixedFields = [...]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// cardWidth is where a punched card's sequence number starts.
const cardWidth = 72

// splitFixed appends a line's non-empty fixed fields to dst. It reports false if text stands between them.
func splitFixed(dst [][]byte, line []byte) (fields [][]byte, ok bool) {
	part := func(from, to int) []byte { return bytes.Trim(line[min(from, len(line)):min(to, len(line))], " ") }
	end := 0
	for _, f := range fixedFields {
		if len(part(end, f.from)) > 0 {
			return dst, false
		}
		if field := part(f.from, f.to); len(field) > 0 {
			dst = append(dst, field)
		}
		end = f.to
	}
	return dst, len(dst) > 0 && len(part(end, cardWidth)) == 0 && bytes.IndexByte(line, '\t') < 0
}

// is reports whether a field is the keyword, in any letter case.
func is(field []byte, keyword string) bool {
	return len(field) == len(keyword) && bytes.EqualFold(field, []byte(keyword))
}

// blankName is the start of a fixed line that has neither a type nor a first name.
const blankName = "              "
