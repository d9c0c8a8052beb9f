package stack

import (
	"bytes"
	"net"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Content is the headers and body of a message, beyond those that its
// transaction and dialog decide.
type Content = templates.Rendered

// With returns content with one more header.
func With(content Content, name, value string) Content {
	content.Headers = append(slices.Clip(content.Headers), templates.Header{Name: name, Value: value})
	return content
}

func fill(m sip.Message, content Content) {
	for _, header := range content.Headers {
		m.AppendHeader(sip.NewHeader(header.Name, header.Value))
	}
	m.SetBody(content.Body)
}

func encode(m sip.Message) []byte {
	var buffer bytes.Buffer
	buffer.Grow(1024 + len(m.Body()))
	m.StringWrite(&buffer)
	return buffer.Bytes()
}

// Verbatim returns a header value as the client wrote it, on one line.
func Verbatim(m *field.Message, header *field.Node) string {
	text := string(m.Bytes(header))
	if strings.ContainsAny(text, "\r\n") {
		text = strings.NewReplacer("\r", "", "\n", "").Replace(text)
	}
	return text
}

// connection lets a sipgo transaction send on one of our flows.
type connection struct {
	layer *transport.Layer
	flow  transport.Flow
}

func (c connection) WriteMsg(m sip.Message) error { return c.layer.Send(c.flow, encode(m)) }
func (c connection) LocalAddr() net.Addr          { return net.UDPAddrFromAddrPort(c.flow.Local) }
func (connection) Ref(int) int                    { return 1 }
func (connection) TryClose() (int, error)         { return 1, nil }
func (connection) Close() error                   { return nil }

// Status is a SIP status code.
type Status int

// Success reports whether the status is 2xx.
func (s Status) Success() bool { return s >= 200 && s < 300 }

// Final reports whether the status ends its transaction.
func (s Status) Final() bool { return s >= 200 }

var reasons = map[Status]string{
	100: "Trying", 180: "Ringing", 183: "Session Progress", 200: "OK", 202: "Accepted",
	400: "Bad Request", 401: "Unauthorized", 403: "Forbidden", 404: "Not Found", 405: "Method Not Allowed",
	408: "Request Timeout", 412: "Conditional Request Failed", 415: "Unsupported Media Type",
	420: "Bad Extension", 421: "Extension Required", 422: "Session Interval Too Small", 423: "Interval Too Brief",
	480: "Temporarily Unavailable", 481: "Call/Transaction Does Not Exist", 486: "Busy Here",
	487: "Request Terminated", 488: "Not Acceptable Here", 489: "Bad Event", 491: "Request Pending",
	494: "Security Agreement Required", 500: "Server Internal Error", 501: "Not Implemented",
	503: "Service Unavailable", 603: "Decline",
}

// Reason returns the status's reason phrase, or "" for a rare one.
func (s Status) Reason() string { return reasons[s] }

// Parameter is one header parameter as it was written.
type Parameter string

// Named reports whether the parameter has that name.
func (p Parameter) Named(name string) bool {
	own, _, _ := strings.Cut(string(p), "=")
	return strings.EqualFold(strings.TrimSpace(own), name)
}

// Parameters returns what follows each semicolon of a header value, outside
// quotes and angle brackets.
func Parameters(value string) []Parameter {
	var parameters []Parameter
	start, closer := -1, byte(0)
	for i := 0; i <= len(value); i++ {
		switch {
		case i == len(value) || closer == 0 && value[i] == ';':
			if start >= 0 {
				parameters = append(parameters, Parameter(strings.TrimSpace(value[start:i])))
			}
			start = i + 1
		case closer == '"' && value[i] == '\\' && i+1 < len(value):
			i++
		case closer != 0 && value[i] == closer:
			closer = 0
		case closer == 0 && value[i] == '"':
			closer = '"'
		case closer == 0 && value[i] == '<':
			closer = '>'
		}
	}
	return parameters
}
