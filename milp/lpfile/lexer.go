package lpfile

import (
	"strings"
	"unicode/utf8"

	"github.com/hess-solver/hess/milp/internal/modelfile"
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
}

func (t token) isSign() bool       { return t.kind == plus || t.kind == minus }
func (t token) isComparison() bool { return t.kind == atMost || t.kind == atLeast || t.kind == equals }

// is reports whether t is the given word, in any letter case.
func (t token) is(text string) bool {
	return t.kind == word && len(t.text) == len(text) && strings.EqualFold(t.text, text)
}

func (t token) isInfinity() bool { return t.is("inf") || t.is("infinity") }

func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	return modelfile.Quote(t.text)
}

// lexer turns lines into tokens, on demand, so that a long line costs no more than its text.
type lexer struct {
	*modelfile.Source
	rest    string // of the current line
	ahead   []token
	comment func(text string)
}

// peek returns the token k places after the next one.
func (l *lexer) peek(k int) token {
	for len(l.ahead) <= k {
		l.ahead = append(l.ahead, l.scan())
	}
	return l.ahead[k]
}

// take returns the next token, and moves past it.
func (l *lexer) take() token {
	t := l.peek(0)
	l.skip(1)
	return t
}

func (l *lexer) skip(n int) {
	l.peek(n - 1)
	l.ahead = l.ahead[:copy(l.ahead, l.ahead[n:])]
}

func (l *lexer) scan() token {
	t := token{spaced: l.skipBlanks()}
	for ; l.rest == ""; t.spaced = l.skipBlanks() {
		line, ok := l.Next()
		if !ok {
			return token{kind: endOfFile, line: l.Line(), first: true}
		}
		text, comment, _ := strings.Cut(string(line), `\`)
		l.comment(comment)
		l.rest, t.first = plain(text), true
	}
	var length int
	t.kind, length = classify(l.rest)
	t.text, t.line, l.rest = l.rest[:length], l.Line(), l.rest[length:]
	if t.kind == number {
		var ok bool
		if t.value, ok = modelfile.Number([]byte(t.text)); !ok {
			t.kind = stray
		}
	}
	return t
}

func (l *lexer) skipBlanks() (skipped bool) {
	for l.rest != "" && l.rest[0] <= ' ' {
		l.rest, skipped = l.rest[1:], true
	}
	return skipped
}

// plain replaces the signs that a word processor puts in, which would otherwise pass for names.
func plain(text string) string {
	for k := range len(text) {
		if text[k] >= utf8.RuneSelf {
			return typographic.Replace(modelfile.Text(text))
		}
	}
	return text
}

var typographic = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u3000", " ", "−", "-", "–", "-", "≤", "<=", "≥", ">=")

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
	if isDigit(text[0]) || text[0] == '.' && len(text) > 1 && isDigit(text[1]) {
		return number, numberLength(text)
	}
	if text[0] < 'a' {
		for _, op := range operators {
			if text[0] == op.text[0] && strings.HasPrefix(text, op.text) {
				return op.kind, len(op.text)
			}
		}
	}
	return word, wordLength(text)
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// numberLength takes an e for an exponent only before a digit, so "2e" is twice the column e.
func numberLength(text string) int {
	n := 0
	for n < len(text) && (isDigit(text[n]) || text[n] == '.') {
		n++
	}
	if n == len(text) || text[n] != 'e' && text[n] != 'E' {
		return n
	}
	end := n + 1
	if end < len(text) && (text[end] == '+' || text[end] == '-') {
		end++
	}
	for ; end < len(text) && isDigit(text[end]); end++ {
		n = end + 1
	}
	return n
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
