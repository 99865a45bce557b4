package lpsolve

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

type kind int8

const (
	endOfFile kind = iota
	name
	number
	plus
	minus
	times
	colon
	comma
	semicolon
	atMost
	atLeast
	equals
	openComment // one that the file ends in
	stray
)

type token struct {
	text  string
	value float64 // of a number
	line  int
	kind  kind
}

func (t token) isSign() bool       { return t.kind == plus || t.kind == minus }
func (t token) isComparison() bool { return t.kind == atMost || t.kind == atLeast || t.kind == equals }

func (t token) comparison() syntax.Comparison {
	return [...]syntax.Comparison{atMost: syntax.AtMost, atLeast: syntax.AtLeast, equals: syntax.Equals}[t.kind]
}

func (t token) sign() float64 {
	if t.kind == minus {
		return -1
	}
	return 1
}

// is reports whether t is one of the given words, in any letter case.
func (t token) is(words ...string) bool {
	for _, w := range words {
		if t.kind == name && len(t.text) == len(w) && strings.EqualFold(t.text, w) {
			return true
		}
	}
	return false
}

func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case openComment:
		return `a comment with no "*/"`
	default:
		return syntax.Quote(t.text)
	}
}

// lexer holds the current token and the one after it.
type lexer struct {
	*syntax.Recording
	rest        string // of the current line
	token, next token
}

func newLexer(lines *syntax.Recording) lexer {
	l := lexer{Recording: lines}
	l.advance()
	l.advance()
	return l
}

func (l *lexer) advance() { l.token, l.next = l.next, l.scan() }

func (l *lexer) scan() token {
	for {
		switch {
		case l.rest == "":
			if !l.nextLine() {
				return token{kind: endOfFile, line: l.Line()}
			}
		case l.rest[0] <= ' ':
			l.rest = l.rest[1:]
		case strings.HasPrefix(l.rest, "//"):
			l.rest = ""
		case strings.HasPrefix(l.rest, "/*"):
			if line := l.Line(); !l.skipComment() {
				return token{kind: openComment, line: line}
			}
		default:
			t := classify(l.rest)
			t.line, l.rest = l.Line(), l.rest[len(t.text):]
			return t
		}
	}
}

func (l *lexer) nextLine() bool {
	line, ok := l.Next()
	l.rest = syntax.Plain(line)
	return ok
}

func (l *lexer) skipComment() (closed bool) {
	for l.rest = l.rest[len("/*"):]; ; {
		if _, l.rest, closed = strings.Cut(l.rest, "*/"); closed || !l.nextLine() {
			return closed
		}
	}
}

// operators lists longer spellings before their prefixes.
var operators = [...]token{
	{text: "+", kind: plus}, {text: "-", kind: minus}, {text: ";", kind: semicolon}, {text: ":", kind: colon}, {text: ",", kind: comma},
	{text: "<=", kind: atMost}, {text: "=<", kind: atMost}, {text: "<", kind: atMost}, {text: ">=", kind: atLeast},
	{text: "=>", kind: atLeast}, {text: ">", kind: atLeast}, {text: "==", kind: equals}, {text: "=", kind: equals}, {text: "*", kind: times},
}

// classify returns the token that starts text.
func classify(text string) token {
	if isLetter(text[0]) {
		return token{kind: name, text: text[:nameLength(text)]}
	}
	if n := syntax.NumberLength(text); n > 0 {
		if v, ok := syntax.Number([]byte(text[:n])); ok {
			return token{kind: number, text: text[:n], value: v}
		}
		return token{kind: stray, text: text[:n]}
	}
	for _, op := range operators {
		if !strings.HasPrefix(text, op.text) {
			continue
		}
		// Only with its sign attached is "Inf" a number.
		if op.isSign() && len(text) > len("inf") && text[1]|' ' == 'i' {
			if word := classify(text[1:]); word.is("inf", "infinity") {
				return token{kind: number, text: text[:1+len(word.text)], value: op.sign() * math.Inf(1)}
			}
		}
		return op
	}
	return token{kind: stray, text: text[:1]}
}

func isLetter(c byte) bool { return (c|' ')-'a' < 26 || c == '_' || c >= utf8.RuneSelf }

func nameLength(text string) int {
	for n := 1; n < len(text); n++ {
		switch c := text[n]; {
		case isLetter(c), c-'0' <= 9:
		case c == '[', c == '(':
			length := subscriptLength(text[n:])
			if length == 0 && c == '(' {
				return n
			}
			n += length
		case strings.HasPrefix(text[n:], "/*"), strings.HasPrefix(text[n:], "//"), strings.IndexByte("]{}/.&#$%~'@^", c) < 0:
			return n
		}
	}
	return len(text)
}

// subscriptLength returns the offset of the bracket that closes text's first, or 0. lp_solve writes names such as
// x[1,2] and x(1,2) as its callers gave them, though its own reader refuses them.
func subscriptLength(text string) int {
	closing, stops := byte(']'), "[]; \t+<>=*"
	if text[0] == '(' {
		closing, stops = ')', "(); \t+-<>=*"
	}
	if k := 1 + strings.IndexAny(text[1:], stops); text[k] == closing {
		return k
	}
	return 0
}
