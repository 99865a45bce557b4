package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	sharedStrings = `<sst><si><t>plain</t></si><si><r><t>電</t></r><r><t xml:space="preserve">力 </t></r><rPh><t>でんりょく</t></rPh></si></sst>`
	styles        = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd\.mm\.yyyy"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;kWh&quot;"/></numFmts>
		<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
		<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="20"/><xf numFmtId="46"/></cellXfs></styleSheet>`
	// The rows are as different programs write them: with and without positions, prefixes and shared strings.
	sheet = `<x:worksheet xmlns:x="any"><x:sheetData>
		<x:row r="2"><x:c r="B2" t="s"><x:v>0</x:v></x:c><x:c t="s"><x:v>1</x:v></x:c><x:c r="XFD2" s="1"/></x:row>
		<row><c s="1"><v>45688.34375</v></c><c s="1"><v>45688</v></c><c s="3"><v>0.3333333333</v></c><c s="3"><v>1</v></c><c s="4"><v>1</v></c></row>
		<row r="9"><c s="2"><v>45688</v></c><c><f>A9/2</f><v>1.234</v></c><c t="inlineStr"><is><t>1.234</t></is></c><c t="e"><v>#N/A</v></c><c><f>1+1</f></c></row>
		</x:sheetData></x:worksheet>`
)

func pack(tb testing.TB, sheet, styles string) []byte {
	tb.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"_rels/.rels":     `<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/xl/Book.xml"/></Relationships>`,
		"xl/Book.xml":     `<workbook><sheets><sheet name="Data" state="veryHidden" r:id="b"/></sheets></workbook>`,
		`xl\sheets\1.xml`: sheet, "xl/s.xml": sharedStrings, "xl/styles.xml": styles,
		"xl/_rels/Book.xml.rels": `<Relationships><Relationship Id="b" Type="x/worksheet" Target="sheets/1.xml"/>
			<Relationship Id="c" Type="x/sharedStrings" Target="../xl/s.xml"/><Relationship Id="d" Type="x/styles" Target="styles.xml"/></Relationships>`,
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = w.Write([]byte(content))
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

func read(data []byte) (rows []string, err error) {
	book, err := Open(data)
	if err != nil {
		return nil, err
	}
	err = book.Rows(book.Sheets[0], func(row int, cells []string) error {
		rows = append(rows, fmt.Sprint(row, ":", strings.Join(cells, "|")))
		return nil
	})
	return rows, err
}

func TestCells(t *testing.T) {
	got, err := read(pack(t, sheet, styles))
	want := []string{
		"2:|plain|電力 ",
		"3:2025-01-31 08:15:00|2025-01-31|08:00:00|00:00:00|24:00:00",
		"9:45688|1.2340|1.234|#N/A|a formula that was saved without its result",
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestDamage(t *testing.T) {
	for sheet, want := range map[string]string{
		`<row><c t="s"><v>2</v></c></row>`:         "text that is missing",
		`<row><c r="ZZZZ1"><v>2</v></c></row>`:     "outside the sheet",
		`<row><c r="A1"><v>2</v></c></row><row r=`: "damaged",
		"<row>" + strings.Repeat(" ", 2<<20):       "limit",
	} {
		if _, err := read(pack(t, sheet, styles)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s gave %v, want %q", sheet, err, want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(sheet, styles)
	f.Fuzz(func(t *testing.T, sheet, styles string) {
		if rows, _ := read(pack(t, sheet, styles)); len(rows) > strings.Count(sheet, "row") {
			t.Errorf("%d rows", len(rows))
		}
	})
}
