// Package xlsx streams the cells of an Office Open XML workbook (ECMA-376) as text.
//
// It stands in for excelize, which the tests use to write workbooks, for two reasons. Linking that library adds
// about 7 ms to the start of every command, which is more than a small LP takes to solve; and it unpacks a whole
// workbook into memory before the first row is seen.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

const (
	// MaxUnpacked is the limit on all parts together. XML takes about six times the room of CSV.
	MaxUnpacked = 512 << 20
	maxParts    = 10_000
	maxSheets   = 1000
	maxStrings  = 10_000_000
	maxToken    = 1 << 20 // bytes of one tag or text; a cell holds 32,767 characters
)

// Book is an open workbook.
type Book struct {
	Sheets   []Sheet
	Date1904 bool // its dates count from 1904

	parts   map[string]*zip.File
	strings []string
	styles  []style
}

// Sheet is one of a workbook's sheets.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads a workbook's index, shared strings and styles.
func Open(data []byte) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no part is ever written out
		return nil, damaged(err)
	}
	b := &Book{parts: map[string]*zip.File{}}
	var total uint64 // the stated sizes can be trusted, since archive/zip fails a part that passes its own
	for _, part := range archive.File {
		total += min(part.UncompressedSize64, MaxUnpacked+1)
		b.parts[partName("", part.Name)] = part
	}
	if total > MaxUnpacked || len(archive.File) > maxParts {
		return nil, fmt.Errorf("unpacked, the workbook is larger than the limit of %d MB or %d parts", MaxUnpacked>>20, maxParts)
	}
	top, err := b.relations("")
	if err != nil {
		return nil, err
	}
	main := target(top, "/officeDocument")
	if !strings.HasSuffix(main, ".xml") {
		return nil, errors.New("this is a zip archive, but no .xlsx workbook: unpack it, or save it as .xlsx or CSV")
	}
	related, err := b.relations(main)
	if err != nil {
		return nil, err
	}
	if err := b.readIndex(main, related); err != nil {
		return nil, err
	}
	if err := b.readStrings(target(related, "/sharedStrings")); err != nil {
		return nil, err
	}
	return b, b.readStyles(target(related, "/styles"))
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// partName resolves a reference from a folder. Names of parts ignore letter case.
func partName(folder, reference string) string {
	reference = strings.ReplaceAll(reference, `\`, "/")
	if !strings.HasPrefix(reference, "/") {
		reference = path.Join(folder, reference)
	}
	return strings.ToLower(strings.TrimPrefix(reference, "/"))
}

// visitor receives a part's XML. Its functions may be nil.
type visitor struct {
	start func(e xml.StartElement) error
	text  func(text []byte)
	end   func(name string) error
}

// walk streams a part. One that is absent counts as empty.
func (b *Book) walk(name string, v visitor) error {
	part := b.parts[name]
	if part == nil {
		return nil
	}
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	allowance := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(allowance)
	for err == nil {
		allowance.N = maxToken
		token, failure := decoder.RawToken()
		switch {
		case allowance.N == 0:
			return fmt.Errorf("a cell or tag of the workbook is longer than the limit of %d MB", maxToken>>20)
		case errors.Is(failure, io.EOF):
			return nil
		case failure != nil:
			return damaged(failure)
		}
		err = v.visit(token)
	}
	return err
}

func (v visitor) visit(token xml.Token) error {
	switch t := token.(type) {
	case xml.StartElement:
		return v.start(t)
	case xml.CharData:
		if v.text != nil {
			v.text(t)
		}
	case xml.EndElement:
		if v.end != nil {
			return v.end(t.Name.Local)
		}
	}
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

type relation struct{ id, kind, part string }

func (b *Book) relations(of string) ([]relation, error) {
	folder, file := path.Split(of)
	var all []relation
	err := b.walk(folder+"_rels/"+file+".rels", visitor{start: func(e xml.StartElement) error {
		if e.Name.Local == "Relationship" && len(all) < maxParts {
			all = append(all, relation{attribute(e, "Id"), attribute(e, "Type"), partName(folder, attribute(e, "Target"))})
		}
		return nil
	}})
	return all, err
}

func target(relations []relation, kind string) string {
	if i := slices.IndexFunc(relations, func(r relation) bool { return strings.HasSuffix(r.kind, kind) }); i >= 0 {
		return relations[i].part
	}
	return ""
}

func (b *Book) readIndex(main string, related []relation) error {
	return b.walk(main, visitor{start: func(e xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			b.Date1904 = b.Date1904 || slices.Contains([]string{"1", "true"}, attribute(e, "date1904"))
		case "sheet":
			i := slices.IndexFunc(related, func(r relation) bool { return r.id == attribute(e, "id") })
			if i < 0 || b.parts[related[i].part] == nil {
				return damaged(fmt.Errorf("the sheet %.80q is missing", attribute(e, "name")))
			}
			if len(b.Sheets) == maxSheets {
				return fmt.Errorf("the workbook has more sheets than the limit of %d", maxSheets)
			}
			hidden := strings.HasSuffix(strings.ToLower(attribute(e, "state")), "hidden")
			b.Sheets = append(b.Sheets, Sheet{attribute(e, "name"), hidden, related[i].part})
		}
		return nil
	}})
}

// textRuns gathers the text of a string or a cell, without the phonetic guides of Japanese text.
type textRuns struct {
	text           []byte
	open, phonetic bool
}

func (r *textRuns) mark(element string, start bool) {
	switch element {
	case "t", "v":
		r.open = start
	case "rPh":
		r.phonetic = start
	}
}

func (r *textRuns) add(text []byte) {
	if r.open && !r.phonetic && len(r.text) < maxToken {
		r.text = append(r.text, text...)
	}
}

func (r *textRuns) take() string {
	text := strings.ReplaceAll(string(r.text), "_x000D_", "") // an escaped carriage return
	r.text = r.text[:0]
	return text
}

func (b *Book) readStrings(part string) error {
	var runs textRuns
	return b.walk(part, visitor{
		start: func(e xml.StartElement) error { runs.mark(e.Name.Local, true); return nil },
		text:  runs.add,
		end: func(name string) error {
			if runs.mark(name, false); name == "si" {
				b.strings = append(b.strings, runs.take())
			}
			if len(b.strings) > maxStrings {
				return fmt.Errorf("the workbook has more texts than the limit of %d", maxStrings)
			}
			return nil
		},
	})
}
