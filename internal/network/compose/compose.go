// Package compose fills in the send templates for the network's functions.
package compose

import (
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Values are what a send template's ${names} stand for.
type Values map[string][]string

// Set gives name those values, and returns v. Without any, or with an empty
// text, an optional line is left out. A required one is sent empty: the text may
// be a client's, which must not make a template fail.
func (v Values) Set(name string, values ...string) Values {
	if len(values) == 0 {
		values = []string{""}
	}
	v[name] = values
	return v
}

// Composer renders send templates.
type Composer struct {
	Templates *templates.Set
	PIXIT     *settings.PIXIT
	// Failed is told of a template that cannot be rendered, which is the
	// simulator's fault or a lab's, and never the client's.
	Failed func(error)
}

// Content renders a template. After a failure the content is empty.
func (c Composer) Content(id string, values Values) templates.Rendered {
	content, err := c.Templates.Render(id, c.PIXIT, values)
	if err != nil {
		c.Failed(err)
	}
	return content
}
