// Package syntax holds what the MPS, LP and .nl formats share: decoding a file into lines, numbers,
// a problem under construction, and names that are safe to write.
package syntax

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/hess-solver/hess/milp"
)

const (
	// maxLine is generous because some modelling tools write a whole objective on one line.
	maxLine = 64 << 20
	// bufferSize holds a typical small model in one read.
	bufferSize = 32 << 10
)

var byteOrderMark = []byte("\xef\xbb\xbf")

// Source yields a model file's lines, and makes errors and warnings that point at the current one.
type Source struct {
	scanner  *bufio.Scanner
	input    *watchedReader
	line     int
	warnings []milp.Warning
	repeats  []int          // how many later places each warning also applies to
	kinds    map[string]int // a warning's format → its index
}

// Open unpacks and decodes r as its first bytes direct.
func Open(r io.Reader) (*Source, error) {
	text, err := decode(r)
	if err != nil {
		return nil, &milp.ParseError{Err: err}
	}
	s := &Source{input: &watchedReader{r: text}, kinds: map[string]int{}}
	s.scanner = bufio.NewScanner(s.input)
	s.scanner.Buffer(make([]byte, bufferSize), maxLine)
	s.scanner.Split(s.splitLine)
	return s, nil
}

// Next returns the next line, which is valid until the next call. After the last, consult Err.
func (s *Source) Next() (line []byte, ok bool) {
	if !s.scanner.Scan() {
		return nil, false
	}
	s.line++
	if s.line == 1 {
		return bytes.TrimPrefix(s.scanner.Bytes(), byteOrderMark), true
	}
	return s.scanner.Bytes(), true
}

// splitLine ends a line at LF, CRLF or a lone CR.
func (s *Source) splitLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\n':
			return i + 1, data[:i], nil
		case c == 0:
			return 0, nil, errors.New("this is not a text file: it holds a zero byte")
		case c != '\r':
		case i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case i+1 < len(data) || atEOF:
			return i + 1, data[:i], nil
		}
	}
	// The stump of a line before a failed read would only give a misleading syntax error.
	if atEOF && len(data) > 0 && !s.input.failed {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// Err returns what ended the lines early, if anything did.
func (s *Source) Err() error {
	err := s.scanner.Err()
	if err == nil {
		return nil
	}
	if errors.Is(err, bufio.ErrTooLong) {
		err = fmt.Errorf("%w: a line may hold up to %d MiB", milp.ErrTooLarge, maxLine>>20)
	}
	return &milp.ParseError{Line: s.line + 1, Err: err}
}

// Line returns the number of the line that Next last returned.
func (s *Source) Line() int { return s.line }

// Errorf returns an error at the current line.
func (s *Source) Errorf(format string, args ...any) error {
	return ErrorAt(s.line, format, args...)
}

// ErrorAt returns an error at the given line.
func ErrorAt(line int, format string, args ...any) error {
	return &milp.ParseError{Line: line, Err: fmt.Errorf(format, args...)}
}

// Unsupported refuses a feature, named in the plural, at the given line.
func Unsupported(line int, features string) error {
	return &milp.ParseError{Line: line, Err: fmt.Errorf("%s are %w", features, milp.ErrUnsupported)}
}

// Warnf records a warning at the given line. Later ones with the same format are only counted.
func (s *Source) Warnf(line int, format string, args ...any) {
	if k, seen := s.kinds[format]; seen {
		s.repeats[k]++
		return
	}
	s.kinds[format] = len(s.warnings)
	s.warnings = append(s.warnings, milp.Warning{Line: line, Message: fmt.Sprintf(format, args...)})
	s.repeats = append(s.repeats, 0)
}

// Warnings returns one warning of each kind that was recorded.
func (s *Source) Warnings() []milp.Warning {
	var all []milp.Warning
	for k, w := range s.warnings {
		if s.repeats[k] > 0 {
			w.Message += fmt.Sprintf(" (and %d more like it)", s.repeats[k])
		}
		all = append(all, w)
	}
	return all
}

// Quote returns the start of a piece of a file, fit for a message.
func Quote[T string | []byte](text T) string {
	const longest = 60
	decoded := Text(string(text))
	if len(decoded) > longest {
		return fmt.Sprintf("%q…", cut(decoded, longest))
	}
	return fmt.Sprintf("%q", decoded)
}

// watchedReader notes whether its reader failed, and fills each buffer so that a long line is
// searched for its end only a few times.
type watchedReader struct {
	r      io.Reader
	failed bool
}

func (w *watchedReader) Read(p []byte) (n int, err error) {
	for got := 1; got > 0 && n < len(p) && err == nil; n += got {
		got, err = w.r.Read(p[n:])
	}
	w.failed = err != nil && !errors.Is(err, io.EOF)
	return n, err
}
