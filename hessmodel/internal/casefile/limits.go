package casefile

import (
	"strings"

	"github.com/goccy/go-yaml/token"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
)

// MaxBytes is the largest case file. One with 200 microgrids and every key spelled out is a fifth of it.
const MaxBytes = 1 << 20

// The parser keeps each value's whole path and copies a map once per key, so depth, key length and the
// keys of one map are bounded before it runs.
const (
	maxDepth     = 16 // a case needs 5
	maxKeyBytes  = 256
	maxMapKeys   = 4000
	maxAliases   = 10_000
	maxMarks     = 100_000 // of punctuation and line ends, each of which costs the lexer some hundred bytes
	maxNodes     = 200_000
	largestValue = 1e12 // beyond any real power or price, and small enough to square
)

// checkMarks bounds the number of tokens before any is made.
func checkMarks(file, text string) error {
	marks := 0
	for _, mark := range "[]{},:-?&*!\n" {
		marks += strings.Count(text, string(mark))
	}
	if marks > maxMarks {
		return badinput.Place{File: file}.Errorf("", "the file has too many values, or nests them too deeply: the limit is %d lines and marks of punctuation", maxMarks)
	}
	return nil
}

// level is an open map or list in block style.
type level struct{ column, keys int }

func checkLimits(file string, tokens token.Tokens) error {
	var blocks []level
	flows, aliases := 0, 0
	for _, t := range tokens {
		place := badinput.Place{File: file, Line: t.Position.Line}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			flows++
		case token.SequenceEndType, token.MappingEndType:
			flows = max(flows-1, 0)
		case token.AliasType, token.AnchorType, token.TagType:
			aliases++
		case token.SequenceEntryType, token.MappingKeyType:
			blocks = enter(blocks, t.Position.Column)
		case token.MappingValueType:
			if t.Prev != nil && len(t.Prev.Value) > maxKeyBytes {
				return place.Errorf("", "a key is longer than the limit of %d bytes", maxKeyBytes)
			}
			if flows == 0 && t.Prev != nil {
				blocks = enter(blocks, t.Prev.Position.Column)
			}
		default:
		}
		switch {
		case flows+len(blocks) > maxDepth:
			return place.Errorf("", "the nesting is deeper than the limit of %d levels", maxDepth)
		case aliases > maxAliases:
			return place.Errorf("", "there are more anchors, aliases and tags than the limit of %d", maxAliases)
		case len(blocks) > 0 && blocks[len(blocks)-1].keys > maxMapKeys:
			return place.Errorf("", "a map or list is longer than the limit of %d entries", maxMapKeys)
		}
	}
	return nil
}

// enter counts an entry that starts at column, closing the levels indented further.
func enter(open []level, column int) []level {
	for len(open) > 0 && open[len(open)-1].column > column {
		open = open[:len(open)-1]
	}
	if len(open) == 0 || open[len(open)-1].column < column {
		open = append(open, level{column: column})
	}
	open[len(open)-1].keys++
	return open
}
