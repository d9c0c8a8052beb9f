// Package reports is the whole record of a run, and its renderings. A lab's test
// sees only the part that the top-level package reports has.
package reports

import (
	"net/netip"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// Schema is the version of the JSON formats.
const Schema = 1

// Result is the record of a run: result.json.
type Result struct {
	Schema  int             `json:"schema"`
	Verdict verdict.Verdict `json:"verdict"`
	Started time.Time       `json:"started"`
	Seconds float64         `json:"seconds"`
	// Partial is true when the run ended before every selected case had.
	Partial bool `json:"partial,omitempty"`
	// Applicable counts the cases that apply to the device, selected or not. It is 0 if that is not known.
	Applicable int `json:"applicable,omitempty"`
	// Strict is true under --strict.
	Strict bool `json:"strict,omitempty"`
	// Notes say what limits the whole run's evidence.
	Notes []string `json:"notes,omitempty"`
	// Shard is set when the run took only its share of the selected cases.
	Shard *evidence.Shard `json:"shard,omitempty"`
	Cases []Case          `json:"cases"`
	// Comparison is set when the run was given a baseline.
	Comparison *evidence.Comparison `json:"comparison,omitempty"`
	// Setups has one entry, or one for each device and variant.
	Setups []evidence.Setup `json:"setups,omitempty"`
	// Tables holds the tables that the cases' checks name.
	Tables evidence.Tables `json:"tables,omitempty"`
}

// Status says whether a case was run. One that was not has the verdict none.
type Status string

// The statuses.
const (
	Ran           Status = "ran"
	NotApplicable Status = "not-applicable"
	NotRun        Status = "not-run"
)

// Case is the record of one test case.
type Case struct {
	ID string `json:"id"`
	// Variant names the PIXIT overlay that the case ran under, if any.
	Variant string `json:"variant,omitempty"`
	// Repeat counts from 1 when the case was run more than once.
	Repeat int `json:"repeat,omitempty"`
	// Unstable is true when the case's repeats differ in their verdicts.
	Unstable bool `json:"unstable,omitempty"`
	// Setup is an index of Result.Setups.
	Setup   int             `json:"setup,omitempty"`
	Title   string          `json:"title"`
	Status  Status          `json:"status"`
	Verdict verdict.Verdict `json:"verdict"`
	// Reason explains any verdict but pass.
	Reason string `json:"reason"`
	// Partial is true when something went unchecked. Marked derives it.
	Partial bool `json:"partial,omitempty"`
	// Stopped is set when the case ended early, whatever its verdict.
	Stopped *Stop   `json:"stopped,omitempty"`
	Seconds float64 `json:"seconds"`
	// Waited is the part of Seconds in which the simulator waited for a time to pass.
	Waited  float64  `json:"waited_seconds"`
	Clauses []string `json:"clauses,omitempty"`
	// Origin is set for a case that is modelled on TS 36.579-2.
	Origin    *Origin     `json:"origin,omitempty"`
	Purposes  []Purpose   `json:"purposes,omitempty"`
	Steps     []Step      `json:"steps"`
	Findings  []Finding   `json:"findings"`
	Unchecked []Unchecked `json:"unchecked,omitempty"`
	Checks    []Check     `json:"checks,omitempty"`
	Messages  []Message   `json:"messages,omitempty"`
	// Capture is the file that Write made of Packets, relative to result.json.
	Capture string `json:"capture,omitempty"`
	// Packets are the bytes that crossed the wire, secrets included.
	Packets []Packet `json:"-"`
	// TLSKeys are the secrets of the connections that began, as lines of an NSS key log.
	TLSKeys []byte `json:"-"`
}

// Name tells the case from others with its ID, as in "invite.group [tcp] #2".
func (c Case) Name() string {
	name := c.ID
	if c.Variant != "" {
		name += " [" + c.Variant + "]"
	}
	if c.Repeat > 0 {
		name += " #" + strconv.Itoa(c.Repeat)
	}
	return name
}

// Check is the match of one message against one table.
type Check struct {
	Phase Phase `json:"phase"`
	Step  int   `json:"step"`
	// Message is the position in Case.Messages, from 1.
	Message int `json:"message"`
	evidence.Match
}

// Packet is one datagram, or one message on a stream.
type Packet struct {
	Time     time.Time
	Stream   bool
	From, To netip.AddrPort
	Data     []byte
}

// Confirmation says how well a fact about TS 36.579-2 is known.
type Confirmation string

// The degrees of confirmation.
const (
	Confirmed   Confirmation = "confirmed"   // read in the specification
	SecondHand  Confirmation = "second-hand" // read in material that cites it
	Unconfirmed Confirmation = "unconfirmed" // recalled or inferred
)

// Origin says how far a case is known to match the TS 36.579-2 case with its
// number. No case claims to be the validated one.
type Origin struct {
	Number   Confirmation `json:"number"`
	Purposes Confirmation `json:"purposes"`
}

func (o Origin) String() string {
	return "modelled on TS 36.579-2: number " + string(o.Number) + ", purposes " + string(o.Purposes)
}

// Purpose is one test purpose of a case, with the worst verdict of its steps.
type Purpose struct {
	Number  int             `json:"number"`
	Text    string          `json:"text"`
	Verdict verdict.Verdict `json:"verdict"`
	// Partial is true when something of it went unchecked, or it was not reached.
	Partial bool `json:"partial,omitempty"`
}

// Phase is a part of a case. Only the body can fail a client.
type Phase string

// The phases.
const (
	Preamble  Phase = "preamble"
	Body      Phase = "body"
	Postamble Phase = "postamble"
)

// Step is one step of a case. Each phase numbers its steps from 1.
type Step struct {
	Phase   Phase           `json:"phase"`
	Number  int             `json:"number"`
	Text    string          `json:"text"`
	Purpose int             `json:"purpose,omitempty"`
	Time    time.Time       `json:"time,omitzero"`
	Verdict verdict.Verdict `json:"verdict"`
}

// Finding is a finding and where in its case it was made.
type Finding struct {
	verdict.Finding
	Phase Phase `json:"phase"`
	Step  int   `json:"step"`
	// Check says what was being checked, such as
	// "INVITE against Table 5.5.2.5.1-1 [EMERGENCY-CALL]".
	Check string `json:"check"`
	// Message is the position in Case.Messages, from 1; 0 when none came.
	Message int `json:"message,omitempty"`
}

// Unchecked is a check that could not be made, and where.
type Unchecked struct {
	verdict.Unchecked
	Phase Phase `json:"phase"`
	Step  int   `json:"step"`
}

// Direction says who sent a message.
type Direction string

// The directions.
const (
	FromClient Direction = "from-client"
	ToClient   Direction = "to-client"
)

// Message is one message of a case, in the order that it crossed the wire.
type Message struct {
	Time      time.Time `json:"time"`
	Direction Direction `json:"direction"`
	Transport string    `json:"transport"`
	From      string    `json:"from"`
	To        string    `json:"to"`
	// Summary is a short name such as "INVITE" or "200 OK".
	Summary string `json:"summary"`
	// Note says why no step took the message, such as "retransmission".
	Note string `json:"note,omitempty"`
	// Text is the message with its secrets masked, byte for byte in place.
	Text string `json:"text"`
	// Bytes is the message, masked likewise, when it is binary or not UTF-8.
	Bytes []byte `json:"bytes,omitempty"`
}

// Summarise sets the run's verdict, whether it is partial, and which cases are unstable.
// A run does not pass while a case that applies has no verdict.
func (r *Result) Summarise() {
	r.Verdict, r.Partial = verdict.None, false
	r.markUnstable()
	for _, c := range r.Cases {
		r.Verdict = verdict.Worst(r.Verdict, c.Verdict)
		r.Partial = r.Partial || c.Status == NotRun
		if c.Verdict == verdict.None && c.Status != NotApplicable {
			r.Verdict = verdict.Worst(r.Verdict, verdict.Inconc)
		}
	}
}

func (r *Result) markUnstable() {
	first, unstable := map[[2]string]verdict.Verdict{}, map[[2]string]bool{}
	for _, c := range r.Cases {
		if key := [2]string{c.ID, c.Variant}; c.Status == Ran && c.Repeat > 0 {
			if first[key] == "" {
				first[key] = c.Verdict
			}
			unstable[key] = unstable[key] || first[key] != c.Verdict
		}
	}
	for i, c := range r.Cases {
		r.Cases[i].Unstable = unstable[[2]string{c.ID, c.Variant}]
	}
}
