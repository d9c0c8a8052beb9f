package settings

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

// Starter returns a commented file of every item, for a user to edit.
func Starter() string {
	var out strings.Builder
	out.WriteString("# PIXIT and PICS for mcptt-ss. Edit the items that are set; uncomment others to change them.\n" +
		"# Check the result with: mcptt-ss pixit show --pixit FILE\n")
	for _, t := range topics {
		fmt.Fprintf(&out, "\n# ---- %s ----\n", t.title)
		for _, it := range t.items {
			help := it.help
			if it.value.choices != nil {
				help += " One of: " + strings.Join(it.value.choices, ", ") + "."
			}
			if it.derive != nil {
				help += " Default: " + it.preset + "."
			}
			out.WriteString("\n" + comment(help))
			if !it.essential {
				out.WriteString("#")
			}
			fmt.Fprintf(&out, "%s: %s\n", it.name, cmp.Or(it.example, it.preset))
		}
	}
	return out.String()
}

func comment(text string) string {
	const width = 100
	lines, line := "", "#"
	for word := range strings.FieldsSeq(text) {
		if len(line)+1+len(word) > width {
			lines, line = lines+line+"\n", "#"
		}
		line += " " + word
	}
	return lines + line + "\n"
}

// Show returns the items as YAML, each with where its value came from. Secrets
// are masked and commented out, as are items with no value.
func (p *PIXIT) Show() string {
	var out strings.Builder
	for it := range allItems {
		value := it.text(p)
		line := it.name + ": " + value
		switch {
		case it.secret || value == "":
			line = "#" + line
		case it.value.setList == nil && needsQuotes(value):
			line = it.name + ": " + strconv.Quote(value)
		}
		fmt.Fprintf(&out, "%-64s # %s\n", line, textfile.Safe(p.origins[it.name].describe()))
	}
	return out.String()
}

func needsQuotes(value string) bool {
	return strings.ContainsAny(value[:1], "[]{}:,-?*&!|>'\"%@`#~") || strings.HasSuffix(value, ":") ||
		strings.Contains(value, " ") || strings.EqualFold(value, "null") || textfile.Safe(value) != value
}

func (o origin) describe() string {
	switch {
	case o.place != "":
		return o.place
	case o.from != "":
		return "follows " + o.from
	case o.set:
		return "reference profile"
	}
	return "default"
}
