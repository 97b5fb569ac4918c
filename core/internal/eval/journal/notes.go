package journal

import (
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// A note is a comment that fdfs reads. A reader skips those that it does not know.
const (
	callNote = "# fdfs call"
	nameNote = "# fdfs name"
)

func appendCall(text []byte, call string) []byte { return fmt.Appendln(text, callNote, call) }

// callAfter gives the call that holds after a comment.
func callAfter(comment []byte, before string) (string, error) {
	words := strings.Fields(string(comment))
	if len(words) < 3 || strings.Join(words[:3], " ") != callNote {
		return before, nil
	}
	call := strings.Join(words[3:], " ")
	// A note that has lost its line end would hide the next record.
	if strings.Trim(call, "0123456789") != "" {
		return "", errors.New("its call is not a number")
	}
	return call, nil
}

// appendName escapes the name, so that no reader finds a line or a cell within it.
func appendName(text []byte, c column) []byte {
	return fmt.Appendln(text, nameNote, c.key, url.QueryEscape(c.name))
}

// nameIn gives the zero column for any other comment.
func nameIn(comment []byte) column {
	rest, ok := bytes.CutPrefix(comment, []byte(nameNote+" "))
	key, escaped, _ := strings.Cut(string(rest), " ")
	name, err := url.QueryUnescape(escaped)
	if !ok || err != nil {
		return column{}
	}
	return column{key, name}
}
