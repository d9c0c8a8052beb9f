package templates

import (
	"fmt"
	"net"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// operand is a value in a row: plain text, or text around one ${reference}.
type operand struct {
	literal       []string // the text alone, when there is no reference
	before, after string
	sources       []source // the first that is known gives the value
}

// source is a PIXIT item, a value of the simulator, or a field of another message.
type source struct {
	name    string
	item    bool
	message string
	path    field.Path
}

var (
	reference     = regexp.MustCompile(`\$\{([^{}]*)\}`)
	referenceName = regexp.MustCompile(`^[A-Za-z][\w.-]*$`)
)

func parseOperand(text string) (operand, error) {
	if !strings.Contains(text, "${") {
		return operand{literal: []string{text}}, nil
	}
	m := reference.FindStringSubmatchIndex(text)
	if m == nil || strings.Count(text, "${") > 1 {
		return operand{}, fmt.Errorf("%q: a value holds at most one ${reference}, which must be closed", text)
	}
	o := operand{before: text[:m[0]], after: text[m[1]:]}
	for alternative := range strings.SplitSeq(text[m[2]:m[3]], "|") {
		name, path, ofMessage := strings.Cut(alternative, ":")
		if !referenceName.MatchString(name) {
			return operand{}, fmt.Errorf("%q: %q is not a name", text, name)
		}
		s := source{name: name, item: isItem(name)}
		if ofMessage {
			p, err := field.ParsePath(path)
			if err != nil {
				return operand{}, err
			}
			s = source{name: alternative, message: name, path: p}
		}
		o.sources = append(o.sources, s)
	}
	return o, nil
}

type doubtKind uint8

const (
	noDoubt doubtKind = iota
	unsetItem
	unknownValue
	unseenMessage
	lacking
	encrypted
	unreadable
)

// doubt is why something could not be judged.
type doubt struct {
	kind doubtKind
	name string
}

func (s *Set) explain(d doubt) string {
	switch d.kind {
	case unsetItem:
		return d.name + " is not set"
	case unknownValue:
		return s.names.values[d.name] + " is not known"
	case unseenMessage:
		return s.names.earlier[d.name] + " was not seen"
	case lacking:
		message, path, _ := strings.Cut(d.name, ":")
		return s.names.earlier[message] + " has no readable " + path
	case encrypted:
		return d.name + " is encrypted"
	case unreadable:
		return d.name + " could not be read"
	default:
		return ""
	}
}

// resolve returns an operand's values and where they came from, or a doubt.
func (j *judge) resolve(o *operand) ([]string, *source, doubt) {
	var why doubt
	for i := range o.sources {
		var values []string
		if values, why = j.lookup(&o.sources[i]); why.kind != noDoubt {
			continue
		}
		if o.before == "" && o.after == "" {
			return values, &o.sources[i], why
		}
		wrapped := make([]string, len(values))
		for k, v := range values {
			wrapped[k] = o.before + v + o.after
		}
		return wrapped, &o.sources[i], why
	}
	return o.literal, nil, why
}

func (j *judge) lookup(s *source) ([]string, doubt) {
	switch {
	case s.message != "":
		nodes, why := j.earlier(s)
		start := len(j.texts)
		for _, n := range nodes {
			j.texts = append(j.texts, n.Value)
		}
		return slices.Clip(j.texts[start:]), why
	case s.item:
		if value, ok := j.item(s.name); ok {
			return j.one(value), doubt{}
		}
		return nil, doubt{unsetItem, s.name}
	}
	if values, ok := j.Values[s.name]; ok {
		return values, doubt{}
	}
	switch {
	case s.name == "pcscf":
		return j.configuredPCSCF()
	case j.message == nil:
	case s.name == "procedure":
		return j.one(string(j.classed().Procedure)), doubt{}
	case s.name == "service":
		return j.one(string(j.classed().Service)), doubt{}
	case s.name == "call-type":
		return j.callType()
	case s.name == "register-lifetime":
		return j.lifetime()
	}
	return nil, doubt{unknownValue, s.name}
}

func (j *judge) one(value string) []string {
	j.texts = append(j.texts, value)
	return slices.Clip(j.texts[len(j.texts)-1:])
}

func (j *judge) classed() classify.Class {
	if j.class.Procedure == "" {
		j.class = classify.Of(j.message, j.Continues)
	}
	return j.class
}

var sessionType, _ = field.ParsePath(classify.SessionType)

// callType is not known if the field that gives it cannot be read.
func (j *judge) callType() ([]string, doubt) {
	switch found := j.walk(j.message.Node, sessionType); {
	case found.unreadable:
		return nil, doubt{unreadable, classify.SessionType}
	case slices.ContainsFunc(found.nodes, isEncrypted):
		return nil, doubt{encrypted, classify.SessionType}
	}
	return j.one(string(classify.TypeOf(j.message))), doubt{}
}

// lifetime is not known if a field that gives it cannot be read.
func (j *judge) lifetime() ([]string, doubt) {
	for _, path := range []string{"Contact", "Contact/expires", "Expires"} {
		if slices.ContainsFunc(j.message.All(path), func(n *field.Node) bool { return n.Broken }) {
			return nil, doubt{unreadable, path}
		}
	}
	return j.one(strconv.FormatUint(uint64(classify.Lifetime(j.message)), 10)), doubt{}
}

// recall returns the message of that name, or nil.
func (j *judge) recall(name string) *field.Message {
	if name == "this" {
		return j.message
	}
	return j.Earlier[name]
}

func (j *judge) earlier(s *source) ([]*field.Node, doubt) {
	m := j.recall(s.message)
	if m == nil || m.Node == nil {
		return nil, doubt{unseenMessage, s.message}
	}
	found := j.walk(m.Node, s.path)
	if found.unreadable || len(found.nodes) == 0 || isEncrypted(found.nodes[0]) {
		return nil, doubt{lacking, s.name}
	}
	return found.nodes, doubt{}
}

func (j *judge) item(name string) (string, bool) {
	if j.PIXIT == nil {
		return "", false
	}
	value, set, _ := j.PIXIT.Lookup(name)
	return value, value != "" && (set || j.Live)
}

// anyPort stands for the port of a P-CSCF whose port the PIXIT does not tell.
const anyPort = "*"

// configuredPCSCF puts together the P-CSCF's URI when no simulator supplied it.
func (j *judge) configuredPCSCF() ([]string, doubt) {
	const name = "px_MCPTT_PCSCF_A_URI"
	uri, ok := j.item(name)
	if !ok {
		return nil, doubt{unsetItem, name}
	}
	host, port := hostPort(uri)
	switch security, known := j.item("ss_security"); {
	case known && security == "tls": // a URI may leave its port out
		port = anyPort
	case known && security != "none":
		port, _ = j.item("ss_protected_port")
	case !known:
		port = ""
	case port == "":
		listen, _ := j.item("ss_listen")
		_, port, _ = net.SplitHostPort(listen)
	}
	if port == "" || port == "0" {
		port = anyPort
	}
	return []string{"sip:" + net.JoinHostPort(host, port)}, doubt{}
}
