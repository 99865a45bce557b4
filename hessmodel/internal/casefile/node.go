// Package casefile reads YAML or JSON into Go values through a schema. The schema binds each key to a
// variable and its range, so one description serves decoding, overrides, checking and listing.
package casefile

import (
	"errors"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
)

type kind int

const (
	emptyKind kind = iota // a key with nothing after it
	scalarKind
	listKind
	mapKind
)

// Node is a value in a document, with aliases and merges resolved. A scalar keeps its text as typed, and the
// schema gives it a type: a microgrid called "no" or "007" keeps its name.
type Node struct {
	kind   kind
	text   string
	quoted bool    // so "null" is a text where one is expected
	keys   []*Node // of a map
	items  []*Node // of a list, or a map's values
	size   int     // nodes in and below this one, were every alias written out
	place  badinput.Place
}

func (n *Node) isNull() bool {
	return n.kind == emptyKind || n.kind == scalarKind && (n.text == "~" || strings.EqualFold(n.text, "null"))
}

func (n *Node) describe() string {
	switch n.kind {
	case emptyKind:
		return "nothing"
	case listKind:
		return "a list"
	case mapKind:
		return "a map"
	default:
		return badinput.Quote(n.text)
	}
}

// Parse reads one YAML or JSON document. File names it in errors. A tab in an indent counts as tabWidth spaces.
func Parse(file, text string, tabWidth int) (root *Node, err error) {
	whole := badinput.Place{File: file}
	defer func() { // the YAML library is not proof against every malformed input
		if recover() != nil {
			root, err = nil, whole.Errorf("", "this is not valid YAML")
		}
	}()
	if err := checkMarks(file, text); err != nil {
		return nil, err
	}
	lines := tidy(text, tabWidth)
	if line := keepOneDocument(lines); line > 0 {
		return nil, badinput.Place{File: file, Line: line}.Errorf("", secondDocument)
	}
	tokens := lexer.Tokenize(hideColons(strings.Join(lines, "\n")))
	if err := checkLimits(file, tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, syntaxError(whole, err)
	}
	b := builder{file: file, anchors: map[string]*Node{}}
	root = &Node{place: whole}
	for _, doc := range parsed.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if root.kind != emptyKind {
			return nil, b.place(doc.Body).Errorf("", secondDocument)
		}
		if root, err = b.node(doc.Body); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// innerColon, a character for private use, stands in for a colon within a word while the text is parsed. Between
// braces, the YAML library would take the one in 08:00 or C:\data for the end of a key.
const innerColon = "\ue000"

func hideColons(text string) string {
	var hidden strings.Builder
	for {
		before, after, found := strings.Cut(text, ":")
		if hidden.WriteString(before); !found {
			return hidden.String()
		}
		before = strings.TrimRight(before, " \t\n")
		endsQuotedKey := strings.HasSuffix(before, `"`) || strings.HasSuffix(before, "'") // as in JSON
		if text = after; endsQuotedKey || after == "" || strings.ContainsAny(after[:1], " \t\n,[]{}\"'") {
			hidden.WriteString(":")
		} else {
			hidden.WriteString(innerColon)
		}
	}
}

func syntaxError(place badinput.Place, err error) error {
	located, ok := errors.AsType[yaml.Error](err)
	if !ok || located.GetToken() == nil {
		return place.Errorf("", "this is not valid YAML")
	}
	place.Line = located.GetToken().Position.Line
	return place.Errorf("", "this is not valid YAML (%s): check the indentation, and put text that holds : or # in quotes", located.GetMessage())
}

type builder struct {
	file    string
	anchors map[string]*Node
}

func (b *builder) place(n ast.Node) badinput.Place {
	return badinput.Place{File: b.file, Line: n.GetToken().Position.Line}
}

func (b *builder) node(source ast.Node) (*Node, error) {
	n := &Node{kind: scalarKind, size: 1, place: b.place(source)}
	switch s := source.(type) {
	case *ast.AnchorNode:
		value, err := b.node(s.Value)
		b.anchors[s.Name.GetToken().Value] = value
		return value, err
	case *ast.AliasNode:
		name := s.Value.GetToken().Value
		if b.anchors[name] == nil {
			return nil, n.place.Errorf("", "the alias %s has no anchor above it; put text that starts with * in quotes", badinput.Quote(name))
		}
		return b.anchors[name], nil
	case *ast.TagNode:
		if !strings.HasPrefix(s.Start.Value, "!!") {
			return nil, n.place.Errorf("", "the tag %s is not supported", badinput.Quote(s.Start.Value))
		}
		return b.node(s.Value)
	case *ast.MappingKeyNode:
		return b.node(s.Value)
	case *ast.MappingNode:
		return n, b.fillMap(n, s.Values)
	case *ast.MappingValueNode:
		return n, b.fillMap(n, []*ast.MappingValueNode{s})
	case *ast.SequenceNode:
		return n, b.fillList(n, s.Values)
	case *ast.LiteralNode:
		n.text = strings.TrimSpace(s.Value.Value)
	case *ast.NullNode:
		if n.text = s.Token.Value; s.Token.Type == token.ImplicitNullType {
			n.kind, n.text = emptyKind, ""
		}
	default:
		t := source.GetToken()
		n.text, n.quoted = t.Value, t.Type == token.SingleQuoteType || t.Type == token.DoubleQuoteType
	}
	n.text = strings.ReplaceAll(n.text, innerColon, ":")
	return n, nil
}

func (n *Node) add(item *Node) error {
	n.items = append(n.items, item)
	if n.size += item.size; n.size > maxNodes {
		return n.place.Errorf("", "with its aliases written out, the file passes the limit of %d values", maxNodes)
	}
	return nil
}

func (b *builder) fillList(n *Node, values []ast.Node) error {
	n.kind = listKind
	for _, v := range values {
		item, err := b.node(v)
		if err != nil {
			return err
		}
		if err := n.add(item); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) fillMap(n *Node, entries []*ast.MappingValueNode) error {
	n.kind = mapKind
	lines := map[string]int{}
	var merged []*Node
	for _, entry := range entries {
		key, err := b.node(entry.Key)
		if err != nil {
			return err
		}
		value, err := b.node(entry.Value)
		if err != nil {
			return err
		}
		if line, repeated := lines[key.text]; repeated {
			return key.place.Errorf("", "the key %s is repeated: it is also on line %d", badinput.Quote(key.text), line)
		}
		lines[key.text] = key.place.Line
		switch {
		case !entry.Key.IsMergeKey():
			n.keys = append(n.keys, key)
			if err := n.add(value); err != nil {
				return err
			}
		case value.kind == listKind:
			merged = value.items
		default:
			merged = []*Node{value}
		}
	}
	return n.merge(merged, lines)
}

// merge adds the keys of other maps that are not yet taken, as YAML's << does.
func (n *Node) merge(others []*Node, taken map[string]int) error {
	for _, other := range others {
		if other.kind != mapKind {
			return other.place.Errorf("", "<< merges maps, not %s", other.describe())
		}
		for i, key := range other.keys {
			if _, ok := taken[key.text]; ok {
				continue
			}
			taken[key.text] = key.place.Line
			n.keys = append(n.keys, key)
			if err := n.add(other.items[i]); err != nil {
				return err
			}
		}
	}
	return nil
}
