package notation

import (
	"math"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Stamp is a date, a time of day, or both, as on the clock where it was written. Of a span, it is the start.
type Stamp struct {
	Date              Date
	Seconds           int // after midnight; "24:00" is a whole day, and the day on which the clocks go back has "25:00"
	HasDate, HasClock bool
	Span              bool
	Zone
	// Hyphen says that a hyphen and a time follow, as in "08:00-09:00". That is the offset in Zone or else the end of
	// a span, and only the column can tell which. Until holds that time's digits, as 900.
	Hyphen bool
	Until  int16
}

const (
	secondsPerDay   = 24 * 60 * 60
	longestStamp    = 100 // bytes
	longestHourSpan = 24
	dashes          = "-–—−‐~〜"
)

// token is a run of digits or of letters.
type token struct {
	text   string
	value  int  // of a number, and -1 for a word
	before rune // the last punctuation before it, or 0
	spaced bool // a space comes directly before it
}

func (t token) isNumber() bool { return t.value >= 0 }

func number(digits string) token {
	t := token{text: digits}
	for i := range min(len(digits), 9) { // longer runs are only ever fractions of a second
		t.value = 10*t.value + int(digits[i]-'0')
	}
	return t
}

func tokenise(s string, tokens []token) []token {
	var before rune
	spaced := false
	for s != "" {
		size := 0
		for size < len(s) && s[size] >= '0' && s[size] <= '9' {
			size++
		}
		t := number(s[:size])
		if size == 0 {
			r, width := utf8.DecodeRuneInString(s)
			if !unicode.IsLetter(r) {
				if s, spaced = s[width:], r == ' '; !spaced {
					before = r
				}
				continue
			}
			t = token{text: s[:len(s)-len(strings.TrimLeftFunc(s, unicode.IsLetter))], value: -1}
		}
		t.before, t.spaced = before, spaced
		tokens, s, before, spaced = append(tokens, t), s[len(t.text):], 0, false
	}
	return tokens
}

// ParseStamp reads a cell that is written as a date or a time. It does not take plain numbers.
func ParseStamp(text string) (s Stamp, ok bool) {
	if len(text) > longestStamp || len(text) < 2 {
		return s, false
	}
	var buffer [20]token
	tokens := tokenise(textfile.Fold(text), buffer[:0])
	at := clockStart(tokens)
	date, clock := tokens[:at], tokens[at:]
	afternoon := len(date) > 0 && slices.Contains([]string{"下午", "午後", "오후"}, date[len(date)-1].text)
	morning := len(date) > 0 && slices.Contains([]string{"上午", "午前", "오전"}, date[len(date)-1].text)
	if morning || afternoon {
		date = date[:len(date)-1]
	}
	if len(date) > 0 {
		var rest []token
		if s.Date, rest, s.HasDate = parseDate(date); !s.HasDate {
			return s, false
		}
		if len(rest) > 0 {
			clock = tokens[len(date)-len(rest):]
		}
	}
	if len(clock) == 0 {
		isNumber := s.Date.count == 2 && s.Date.Dotted && !strings.HasSuffix(text, ".") // 31.01, unlike 31.01.
		return s, s.HasDate && !isNumber
	}
	tail, ok := s.readClock(clock, morning, afternoon)
	return s, ok && s.readTail(tail)
}

var (
	hourWords   = wordSet("h uhr u 时 時 点 시")
	minuteWords = wordSet("分 분 秒 m min")
)

// clockStart returns the index of the hour, or len(tokens) if nothing marks one.
func clockStart(tokens []token) int {
	for i := 0; i+1 < len(tokens); i++ {
		next := tokens[i+1]
		if tokens[i].isNumber() && len(tokens[i].text) <= 2 &&
			(next.isNumber() && next.before == ':' || !next.isNumber() && hourWords[next.text] || next.text == "am" || next.text == "pm") {
			if i > 0 && tokens[i].before == '.' && !tokens[i].spaced && !next.isNumber() { // 8.30 pm
				return i - 1
			}
			return i
		}
	}
	return len(tokens)
}

func (s *Stamp) readClock(tokens []token, morning, afternoon bool) (tail []token, ok bool) {
	var hms [3]int
	first := tokens[0].text
	tail = tokens[1:]
	switch len(first) {
	case 1, 2:
		hms[0] = tokens[0].value
		tail = readMinutes(&hms, tail)
	case 4, 6:
		for i := range len(first) / 2 {
			hms[i] = number(first[2*i : 2*i+2]).value
		}
	default:
		return nil, false
	}
	if len(tail) > 0 && slices.Contains([]string{"am", "a", "pm", "p"}, tail[0].text) {
		morning, afternoon, tail = tail[0].text[0] == 'a', tail[0].text[0] == 'p', tail[1:]
		if len(tail) > 0 && tail[0].text == "m" {
			tail = tail[1:]
		}
	}
	if morning && hms[0] == 12 {
		hms[0] = 0
	} else if afternoon && hms[0] < 12 {
		hms[0] += 12
	}
	s.Seconds, s.HasClock = hms[0]*3600+hms[1]*60+hms[2], true
	return tail, hms[1] < 60 && hms[2] <= 60 && s.Seconds <= secondsPerDay+60*60
}

// readMinutes takes the minutes, the seconds and their fraction, as far as they are there.
func readMinutes(hms *[3]int, tokens []token) []token {
	for part := 1; len(tokens) > 0; part++ {
		named := !tokens[0].isNumber() && (hourWords[tokens[0].text] || minuteWords[tokens[0].text])
		if named {
			tokens = tokens[1:]
		}
		if len(tokens) == 0 || !tokens[0].isNumber() {
			break
		}
		t := tokens[0]
		joined := named && t.before == 0 || !t.spaced && (t.before == ':' || t.before == '.' || t.before == ',' && part == 3)
		if !joined || part > 3 {
			break
		}
		if part < 3 {
			hms[part] = t.value
		}
		tokens = tokens[1:]
	}
	return tokens
}

var spanWords = wordSet("to until bis à au a al tot 至")

// readTail takes what follows a time: a zone, an offset, the end of a span, or a date that comes second.
func (s *Stamp) readTail(tail []token) bool {
	if len(tail) == 0 {
		return true
	}
	t := tail[0]
	dash := strings.ContainsRune(dashes+"/", t.before)
	switch {
	case spanWords[t.text] || dash && (t.spaced || t.before != '-' && t.before != '−' || !s.HasDate && !t.isNumber() || startsWithDate(tail)):
		s.Span = true
	case !s.HasDate && dash:
		s.readHyphen(tail)
	case !s.HasDate && (t.before == '+' || isUTC(t.text)):
		s.Zone = readZone(tail)
	case !s.HasDate:
		var rest []token
		s.Date, rest, s.HasDate = parseDate(tail)
		return s.HasDate && len(rest) == 0 || len(tail) == 1 && !t.isNumber() && len(t.text) <= 4
	case t.isNumber() && t.before != '+' && !dash || len(tail) == 2 && len(tail[1].text) == 4 && tail[1].before == 0:
		year := tail[len(tail)-1] // as in "Tue Jan 31 08:00:00 UTC 2017"
		ok := len(year.text) == 4 && year.isNumber() && s.Date.parts[0] == NoYear && !s.Date.open
		s.Zone = readZone(tail[:len(tail)-1])
		s.Date = NewDate(year.value, int(s.Date.parts[1]), int(s.Date.parts[2]))
		return ok
	case dash && t.isNumber():
		s.readHyphen(tail)
	default:
		s.Zone = readZone(tail)
	}
	return true
}

// startsWithDate tells whether three numbers come first that are no time of day.
func startsWithDate(t []token) bool {
	return len(t) > 2 && t[0].isNumber() && t[1].isNumber() && t[2].isNumber() && t[1].before != ':' && t[1].before == t[2].before
}

func (s *Stamp) readHyphen(tail []token) {
	digits := tail[0].value
	if len(tail) > 1 && tail[1].isNumber() {
		digits = 100*digits + tail[1].value
	}
	s.Zone, s.Hyphen, s.Until = readZone(tail), true, int16(min(digits, math.MaxInt16)) //nolint:gosec // limited here
}

// HourSpan reads one hour that is written as "8-9". Only its column can tell that from a date.
func HourSpan(text string) (Stamp, bool) {
	if len(text) > longestHourSpan {
		return Stamp{}, false
	}
	t := slices.DeleteFunc(tokenise(textfile.Fold(text), nil), func(t token) bool { return hourWords[t.text] })
	if len(t) != 2 || !t[0].isNumber() || !t[1].isNumber() || t[0].value > 23 || t[1].value%24 != (t[0].value+1)%24 || !strings.ContainsRune(dashes, t[1].before) {
		return Stamp{}, false
	}
	return Stamp{Seconds: 3600 * t[0].value, HasClock: true, Span: true}, true
}

// Spreadsheet serials and Unix times are taken for dates only between about 1980 and 2100.
const (
	firstSerial, lastSerial = 29000, 73000
	firstUnix, lastUnix     = 3e8, 4.1e9
	unixSerial              = 25569 // 1 January 1970
	days1904                = 1462  // from the usual origin of serials to that of old Mac workbooks
)

// Epoch says how a column's numbers count time, where a single one does not show it.
type Epoch struct {
	From1904 bool // serials do, as in old Mac workbooks
	Unix     bool // ten digits are seconds since 1970, which from 2030 to 2036 start like a year
}

// NumericStamp reads a number as a date: a spreadsheet's serial, digits such as 201701310800, or Unix time.
func NumericStamp(text string, e Epoch) (Stamp, bool) {
	text = strings.TrimSuffix(text, ".0") // as from a column of floating-point numbers
	n, ok := parsePlain(text)
	if !ok {
		if n, ok = ParseNumber(text); !ok {
			return Stamp{}, false
		}
	}
	if digits := len(text); n.Mark == NoMark && !e.Unix && digits >= 8 && digits <= 14 && digits%2 == 0 && (text[:2] == "19" || text[:2] == "20") {
		s, ok := ParseStamp(text[:8] + " " + text[8:])
		_, exists := s.Date.In(YMD)
		return s, ok && exists
	}
	unix, utc := n.Value, true
	switch {
	case n.Value >= firstSerial && n.Value <= lastSerial:
		if e.From1904 {
			n.Value += days1904
		}
		unix, utc = (n.Value-unixSerial)*secondsPerDay, false
	case n.Value >= 1e3*firstUnix && n.Value <= 1e3*lastUnix:
		unix /= 1e3
	case n.Value < firstUnix || n.Value > lastUnix:
		return Stamp{}, false
	}
	t := time.Unix(int64(math.Round(unix)), 0).UTC()
	seconds := t.Hour()*3600 + t.Minute()*60 + t.Second()
	return Stamp{Date: NewDate(t.Year(), int(t.Month()), t.Day()), Seconds: seconds, HasDate: true, HasClock: true, Zone: Zone{Stated: utc}}, true
}
