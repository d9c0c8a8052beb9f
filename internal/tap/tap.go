// Package tap lets the project's own tests see each check that a case makes.
package tap

import (
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Check is given each message that a case matches against a table, if it is set
// before the run. The context's PIXIT may change once it returns.
var Check func(m *field.Message, table string, c templates.Context)
