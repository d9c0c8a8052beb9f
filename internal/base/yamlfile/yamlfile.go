// Package yamlfile parses YAML that a person wrote, and names the usual slips.
package yamlfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

const maxSize = 1 << 20

// Documents returns the documents of data that are not empty, as nodes, so no
// alias is expanded. An error comes with its line, or 0.
func Documents(data []byte) (documents []*yaml.Node, line int, err error) {
	if len(data) > maxSize {
		return nil, 0, fmt.Errorf("larger than the limit of %d MiB", maxSize>>20)
	}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)), "\n")
	for i, text := range lines {
		// A comment's tabs and code page do no harm, but YAML refuses them.
		if rest := strings.TrimLeft(text, " \t"); rest == "" || rest[0] == '#' {
			text = strings.ToValidUTF8(strings.ReplaceAll(text, "\t", " "), "?")
			lines[i] = text
		}
		if !utf8.ValidString(text) {
			return nil, i + 1, errors.New("the text is not UTF-8: save the file as UTF-8")
		}
		if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }) {
			return nil, i + 1, errors.New("has a control character: is this a text file?")
		}
	}
	decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines, "\n")))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return documents, 0, nil
		case err != nil:
			line, err := explain(err, lines)
			return nil, line, err
		case len(document.Content) == 0 || isEmpty(document.Content[0]):
		default:
			documents = append(documents, &document)
		}
	}
}

var (
	yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)
	// slips are the usual reasons that a hand-written file is not YAML.
	slips = []struct {
		pattern *regexp.Regexp
		advice  string
	}{
		{regexp.MustCompile(`^ *\t`), "is indented with a tab: YAML needs spaces"},
		{regexp.MustCompile(`^ *\w+:\s+\[[^\]]*\]:`), `put an IPv6 address and port in quotes: "[::1]:5060"`},
		{regexp.MustCompile("^ *\\w+:\\s+[*@%`]"), "put a value that starts with *, @, % or ` in quotes"},
		{regexp.MustCompile(`^\w+:\x{a0}`), "has a no-break space after the colon: type an ordinary one"},
		{regexp.MustCompile("^```"), "is a Markdown fence: remove it"},
		{regexp.MustCompile(`^\w+(:\S|\s*=)`), `want "name: value", with a colon and a space`},
		{regexp.MustCompile(`^ +[a-z]{2,3}_\w+:`), "is indented: start every item at the left margin"},
	}
)

// explain improves a syntax error. The library's line may be that of the
// enclosing map or the one after the slip, and its text may quote a secret as
// the name of an anchor.
func explain(err error, lines []string) (int, error) {
	line, cause := 0, "cannot be read"
	if match := yamlError.FindStringSubmatch(err.Error()); match != nil {
		line, _ = strconv.Atoi(match[1]) // 0 when there is none
		cause = match[2]
	}
	if strings.Contains(cause, "anchor") {
		cause = "an alias has no anchor"
	}
	for i := max(0, line-2); i < len(lines); i++ {
		for _, slip := range slips {
			if slip.pattern.MatchString(lines[i]) {
				return i + 1, errors.New(slip.advice)
			}
		}
	}
	if strings.HasPrefix(cause, "did not find expected ','") { // here the library counts lines from 0
		return line + 1, errors.New("not valid YAML: close each { and [, and put a value that holds {, [, a comma or ? in quotes")
	}
	return line, fmt.Errorf("not valid YAML: %s", cause)
}

func isEmpty(node *yaml.Node) bool { return node.Tag == "!!null" && node.Value == "" }
