package refclient

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"
)

// serverTx is a server transaction (RFC 3261 17.2).
type serverTx struct {
	acked bool
	onACK func()

	request *message
	dialog  *dialog // nil outside a dialog

	flow     flow // for responses
	vias     []string
	localTag string
	last     []byte // the latest response
	resend   *timer
}

func serverKey(m *message, method string) string {
	number, _ := m.cseq()
	return fmt.Sprint(m.branch(), " ", m.get("Call-ID"), " ", number, " ", method)
}

func (d *device) receiveRequest(m *message, from flow) {
	if len(m.list("Via")) == 0 {
		return // there is nowhere to send a response
	}
	if m.method == "ACK" {
		d.receiveACK(m)
		return
	}
	if tx := d.serverTxs[serverKey(m, m.method)]; tx != nil {
		d.sendResponse(tx)
		return
	}
	tx := &serverTx{request: m, localTag: token(), vias: m.list("Via")}
	tx.vias[0], from.remote = stampVia(tx.vias[0], from.remote)
	tx.flow = d.returnFlow(from)
	d.serverTxs[serverKey(m, m.method)] = tx
	if m.method == "INVITE" && d.does(trying) {
		hurried := tx.response(100, "Trying")
		hurried.set("To", m.get("To")) // it needs no tag
		d.respond(tx, hurried)
	}
	if refusal := d.serve(tx); refusal != nil {
		d.respond(tx, refusal)
	}
}

func (d *device) receiveACK(ack *message) {
	number, _ := ack.cseq()
	for _, tx := range d.serverTxs {
		if n, method := tx.request.cseq(); method == "INVITE" && n == number && tx.request.get("Call-ID") == ack.get("Call-ID") {
			tx.confirm()
		}
	}
}

// confirm ends the wait for an ACK.
func (tx *serverTx) confirm() {
	tx.resend.stop()
	if !tx.acked && tx.onACK != nil {
		defer tx.onACK()
	}
	tx.acked = true
}

// serve passes a request to its handler, or returns the response with which
// RFC 3261 8.2 and 12.2.2 dispose of it.
func (d *device) serve(tx *serverTx) *message {
	m := tx.request
	number, method := m.cseq()
	if method != m.method || m.get("From") == "" || m.get("To") == "" || m.get("Call-ID") == "" {
		return tx.response(400, "Bad Request")
	}
	if m.method == "CANCEL" {
		d.answerCancel(tx)
		return nil
	}
	if !slices.Contains(d.methods(), m.method) {
		return d.refuseMethod(tx)
	}
	if unknown := slices.DeleteFunc(m.list("Require"), supportsOption); len(unknown) > 0 {
		return tx.response(420, "Bad Extension", header{"Unsupported", strings.Join(unknown, ", ")})
	}
	if tag := m.tag("To"); tag != "" {
		if tx.dialog = d.dialogs[dialogID{m.get("Call-ID"), tag, m.tag("From")}]; tx.dialog == nil {
			tx.dialog = d.notifiedEarly(m)
		}
		if tx.dialog == nil {
			return tx.noSuchCall()
		}
		if number < tx.dialog.remoteSeq {
			return tx.response(500, "Request Out Of Order")
		}
		tx.dialog.remoteSeq = number
	}
	for _, h := range d.handlers {
		if h.method == m.method && (h.accepts == nil || h.accepts(tx)) {
			h.serve(d, tx)
			return nil
		}
	}
	return tx.response(415, "Unsupported Media Type", header{"Accept", acceptedTypes})
}

func (d *device) refuseMethod(tx *serverTx) *message {
	standard := strings.Fields("INFO INVITE MESSAGE NOTIFY PRACK PUBLISH REFER REGISTER SUBSCRIBE UPDATE")
	if slices.Contains(standard, tx.request.method) {
		return tx.response(405, "Method Not Allowed", d.allow())
	}
	return tx.response(501, "Not Implemented")
}

func supportsOption(tag string) bool {
	return slices.Contains([]string{"timer", "100rel", "sec-agree"}, strings.ToLower(tag))
}

// methods lists the requests that the client takes.
func (c *Client) methods() []string {
	methods := []string{"ACK", "CANCEL"}
	for _, h := range c.handlers {
		methods = append(methods, h.method)
	}
	slices.Sort(methods)
	return slices.Compact(methods)
}

func (c *Client) allow() header { return header{"Allow", strings.Join(c.methods(), ", ")} }

// stampVia records a request's source in its top Via, and says where a
// response over UDP goes (RFC 3261 18.2, RFC 3581 4).
func stampVia(via string, source netip.AddrPort) (string, netip.AddrPort) {
	items := split(via, ';')
	words := strings.Fields(first(items))
	if len(words) < 2 {
		return via, source
	}
	sentBy := words[len(words)-1]
	host, portText, err := net.SplitHostPort(sentBy)
	if err != nil {
		host, portText = strings.Trim(sentBy, "[]"), "5060"
	}
	target := source
	rport := slices.IndexFunc(items, func(item string) bool { return strings.EqualFold(item, "rport") })
	if rport >= 0 {
		items[rport] = fmt.Sprintf("rport=%d", source.Port())
	} else if number, err := strconv.ParseUint(portText, 10, 16); err == nil {
		target = netip.AddrPortFrom(source.Addr(), uint16(number))
	}
	received := source.Addr().WithZone("")
	if claimed, err := netip.ParseAddr(host); err != nil || claimed != received || rport >= 0 {
		items = append(items, "received="+received.String())
	}
	return strings.Join(items, ";"), target
}

// response builds a response to the request (RFC 3261 8.2.6).
func (tx *serverTx) response(status int, reason string, extra ...header) *message {
	m := &message{status: status, reason: reason}
	for _, via := range tx.vias {
		m.add("Via", via)
	}
	for _, name := range []string{"From", "To", "Call-ID", "CSeq"} {
		value := tx.request.get(name)
		if value == "" {
			continue
		}
		if name == "To" && tx.request.tag("To") == "" {
			value += ";tag=" + tx.localTag
		}
		m.add(name, value)
	}
	m.headers = append(m.headers, extra...)
	return m
}

func (tx *serverTx) noSuchCall() *message { return tx.response(481, "Call/Transaction Does Not Exist") }

func (tx *serverTx) terminated() *message { return tx.response(487, "Request Terminated") }

// respond sends m, and sends it again for each repeat of the request. A final
// response to an INVITE is also repeated until its ACK comes.
func (d *device) respond(tx *serverTx, m *message) {
	tx.resend.stop()
	tx.last = d.written(m)
	d.sendResponse(tx)
	if m.status < 200 {
		return
	}
	if tx.request.method == "INVITE" && (m.succeeded() || !tx.flow.tcp) {
		d.repeatResponse(tx, t1)
	}
	d.after(txTimeout, func() {
		tx.confirm()
		delete(d.serverTxs, serverKey(tx.request, tx.request.method))
	})
}

func (d *device) repeatResponse(tx *serverTx, interval time.Duration) {
	tx.resend = d.after(interval, func() {
		d.sendResponse(tx)
		d.repeatResponse(tx, min(2*interval, t2))
	})
}

func (d *device) sendResponse(tx *serverTx) {
	if tx.last == nil {
		return
	}
	if err := d.send(tx.flow, tx.request, tx.last); err != nil {
		d.trouble = fmt.Errorf("answering %q: %w", tx.request.method, err)
	}
}
