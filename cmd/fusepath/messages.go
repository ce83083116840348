package main

import (
	"regexp"
	"strings"
)

// inFlags rewrites a library's message for the command line: "Options.MaxSplitSize"
// becomes "--max-split-size", and the name of the package goes. What is in quotes
// is the user's own text, and stays.
func inFlags(message string) string {
	const quoted, option, origin = `"(\\.|[^"\\])*"`, `Options\.[A-Z]\w*`, `(^|\B )(general|plotting): `
	capitals := regexp.MustCompile(`[A-Z]`)
	return regexp.MustCompile(quoted+"|"+option+"|"+origin).ReplaceAllStringFunc(message, func(match string) string {
		if field, ok := strings.CutPrefix(match, "Options."); ok {
			return "-" + strings.ToLower(capitals.ReplaceAllString(field, "-$0"))
		}
		switch match[0] {
		case '"':
			return match
		case ' ':
			return " "
		}
		return ""
	})
}
