package lpfile

import (
	"strings"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

type kind int8

const (
	endOfFile kind = iota
	word
	number
	plus
	minus
	times
	colon
	atMost
	atLeast
	equals
	implies   // "->", of an indicator
	quadratic // "[", "]" or "^"
	stray
)

type token struct {
	text  string
	value float64 // of a number
	line  int
	kind  kind
	// first is set on a line's first token, and spaced on one that follows a blank.
	first, spaced bool
	// piece is set on the tokens of a word that was split after all.
	piece bool
}

// apart reports whether t does not touch the token before it.
func (t token) apart() bool { return t.first || t.spaced }

func (t token) isSign() bool       { return t.kind == plus || t.kind == minus }
func (t token) isComparison() bool { return t.kind == atMost || t.kind == atLeast || t.kind == equals }

func (t token) comparison() syntax.Comparison {
	return [...]syntax.Comparison{atMost: syntax.AtMost, atLeast: syntax.AtLeast, equals: syntax.Equals}[t.kind]
}

// is reports whether t is the given word, in any letter case.
func (t token) is(text string) bool {
	return t.kind == word && len(t.text) == len(text) && strings.EqualFold(t.text, text)
}

func (t token) isInfinity() bool { return t.is("inf") || t.is("infinity") }

func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	return syntax.Quote(t.text)
}

// lexer turns lines into tokens, on demand, so that a long line costs no more than its text.
type lexer struct {
	*syntax.Recording
	spelling spelling
	writer   bool // a comment says that Gurobi or SCIP wrote the file

	rest      string // of the current line
	inComment bool   // between "/*" and "*/"
	comment   func(text string)

	ahead []token
	next  int // in ahead
}

// peek returns the token k places after the next one.
func (l *lexer) peek(k int) token {
	if l.next+k >= len(l.ahead) {
		l.fill(k)
	}
	return l.ahead[l.next+k]
}

// fill scans up to the token k places on and then, to spread its cost, some more of that line.
func (l *lexer) fill(k int) {
	const batch = 32
	l.ahead, l.next = l.ahead[:copy(l.ahead, l.ahead[l.next:])], 0
	for len(l.ahead) <= k || len(l.ahead) < batch && l.rest != "" {
		l.ahead = append(l.ahead, token{})
		l.scan(&l.ahead[len(l.ahead)-1])
	}
}

// take returns the next token, and moves past it.
func (l *lexer) take() token {
	t := l.peek(0)
	l.next++
	return t
}

// skip moves past n tokens that have been peeked at.
func (l *lexer) skip(n int) { l.next += n }

// text joins the next n tokens, which have been peeked at, with one blank where they stand apart.
func (l *lexer) text(n int) string {
	if n == 1 {
		return l.ahead[l.next].text
	}
	var b strings.Builder
	for k, t := range l.ahead[l.next : l.next+n] {
		if t.spaced && k > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(t.text)
	}
	return b.String()
}

func (l *lexer) scan(t *token) {
	for t.spaced = l.skipBlanks(); l.rest == ""; t.spaced = l.skipBlanks() {
		line, ok := l.Next()
		if !ok {
			*t = token{kind: endOfFile, line: l.Line(), first: true}
			return
		}
		text, comment, _ := strings.Cut(l.withoutSlashComments(line), `\`)
		l.comment(comment)
		l.rest, t.first = strings.TrimRight(syntax.Plain(text), " \t"), true
	}
	t.line = l.Line()
	if l.spelling == verbatim && t.apart() {
		if n := verbatimLength(l.rest, l.writer); n > 0 {
			t.kind, t.text, l.rest = word, l.rest[:n], l.rest[n:]
			return
		}
	}
	l.rest = t.cutFrom(l.rest)
}

// cutFrom makes t the token that starts text in the standard spelling, and returns the rest.
func (t *token) cutFrom(text string) (rest string) {
	var length int
	t.kind, length = classify(text)
	t.text = text[:length]
	if t.kind == number {
		var ok bool
		if t.value, ok = syntax.Number([]byte(t.text)); !ok {
			t.kind = stray
		}
	}
	return text[length:]
}

// withoutSlashComments takes out "// …" and "/* … */". Names may hold slashes, so a comment opens only after a blank.
func (l *lexer) withoutSlashComments(line string) string {
	if !l.inComment && strings.IndexByte(line, '/') < 0 {
		return line
	}
	kept, mayOpen := make([]byte, 0, len(line)), true
	for k := 0; k < len(line); k++ {
		switch rest := line[k:]; {
		case l.inComment && strings.HasPrefix(rest, "*/"), !l.inComment && mayOpen && strings.HasPrefix(rest, "/*"):
			l.inComment, mayOpen = !l.inComment, true
			kept = append(kept, ' ')
			k++
		case l.inComment:
		case mayOpen && strings.HasPrefix(rest, "//"):
			return string(kept)
		case rest[0] == '\\':
			return string(kept) + rest
		default:
			kept, mayOpen = append(kept, rest[0]), rest[0] <= ' '
		}
	}
	return string(kept)
}

func (l *lexer) skipBlanks() (skipped bool) {
	for l.rest != "" && l.rest[0] <= ' ' {
		l.rest, skipped = l.rest[1:], true
	}
	return skipped
}

// operators lists longer spellings before their prefixes.
var operators = [...]struct {
	text string
	kind kind
}{
	{"+", plus}, {"->", implies}, {"-", minus}, {":", colon}, {"<->", implies}, {"<=", atMost}, {"=<", atMost}, {"<", atMost},
	{">=", atLeast}, {"=>", atLeast}, {">", atLeast}, {"==", equals}, {"=", equals},
	{"*", times}, {"[", quadratic}, {"]", quadratic}, {"^", quadratic}, {",", stray}, {";", stray}, {"/", stray},
}

// classify returns the kind and the length of the token that starts text.
func classify(text string) (kind, int) {
	if c := text[0] | ' '; c < 'a' || c > 'z' {
		if n := syntax.NumberLength(text); n > 0 {
			return number, n
		}
		for _, op := range operators {
			if text[0] == op.text[0] && strings.HasPrefix(text, op.text) {
				return op.kind, len(op.text)
			}
		}
	}
	return word, wordLength(text)
}

// longestSubscript bounds the search for a closing bracket, which keeps reading linear.
const longestSubscript = 255

// wordLength lets a subscript hold anything, since Gurobi writes names like flow[New York,2030-01].
func wordLength(text string) int {
	for n := 0; n < len(text); n++ {
		switch c := text[n]; c {
		case '[', '(':
			n += subscriptLength(text[n:min(n+longestSubscript, len(text))])
		case '+', '-', '*', '^', '<', '>', '=', ':':
			return n
		default:
			if c <= ' ' {
				return n
			}
		}
	}
	return len(text)
}

// subscriptLength returns the offset of the bracket that closes text's first, or 0.
func subscriptLength(text string) int {
	closing, stops := byte(']'), "[]"
	if text[0] == '(' { // an ordinary letter to CPLEX, so it need not be closed, and blanks end the name
		closing, stops = ')', "() \t"
	}
	if k := 1 + strings.IndexAny(text[1:], stops); text[k] == closing {
		return k
	}
	return 0
}
