package verdict

// Span is a half-open range of a message's bytes.
type Span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// Severity says whether a finding fails the client.
type Severity string

// The severities.
const (
	Failure Severity = "fail"
	Warning Severity = "warn"
)

// Basis says why a check may fail a client.
type Basis string

// The bases.
const (
	Core        Basis = "core"        // a "shall" of a core specification, schema or RFC
	Table       Basis = "table"       // demanded only by a TS 36.579-1 table
	Unconfirmed Basis = "unconfirmed" // rests on a recalled, inferred or disputed fact
)

// Severity returns how a breach is reported; tables is true under ss_profile: table.
func (b Basis) Severity(tables bool) Severity {
	if b == Core || b == Table && tables {
		return Failure
	}
	return Warning
}

// Finding is one thing that a client got wrong.
type Finding struct {
	Severity  Severity `json:"severity"`
	Path      string   `json:"path"`
	Expected  string   `json:"expected"`
	Got       string   `json:"got"`
	Basis     Basis    `json:"basis"`
	Reference string   `json:"reference"`
	// Row is the template row that gave the finding, as file:line.
	Row string `json:"row,omitempty"`
	// Span is the offending bytes; it is zero when something is missing.
	Span Span `json:"span,omitzero"`
}

// Unchecked is a check that could not be made, with the reason.
type Unchecked struct {
	Path   string `json:"path"`
	Reason string `json:"reason"`
}
