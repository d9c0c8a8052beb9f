package scan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

func TestReferredRequest(t *testing.T) {
	const (
		info = "%3Cmcpttinfo%20xmlns%3D%22urn:3gpp:ns:mcpttInfo:1.0%22%3E%3Cmcptt-Params%3E%3Csession-type%3Echat%3C/session-type%3E%3C/mcptt-Params%3E%3C/mcpttinfo%3E"
		kind = "application/vnd.3gpp.mcptt-info+xml"
		part = "--b%0D%0AContent-Type:%20" + kind + "%0D%0A%0D%0A" + info + "%0D%0A--b--%0D%0A"
		chat = "body/mcptt-info/session-type=chat"
	)
	for _, c := range []struct {
		name, referTo, entry, want, fault string
		gravity                           field.Gravity
	}{
		{name: "a method parameter", referTo: "sip:s@h;gr=1;method=BYE", want: "referred=sip:s@h;gr=1 referred/method=BYE"},
		{name: "a method header", referTo: "sip:s@h?method=BYE", want: "referred=sip:s@h referred/method=BYE"},
		{name: "in Refer-To", referTo: "sip:g@h?Answer-Mode=Auto&c=" + kind + "&body=" + info, want: "referred=sip:g@h referred/Answer-Mode=Auto " + chat},
		{name: "in a list", referTo: "cid:a%40b", entry: "sip:g@h?Content-Type=multipart/mixed%3Bboundary%3Db&amp;body=" + part, want: "referred=sip:g@h " + chat},
		{name: "no media type", referTo: "cid:a@b", entry: "sip:g@h?body=" + part, want: chat, fault: "referred/Content-Type", gravity: field.Unconfirmed},
		{name: "a type in the body", referTo: "sip:g@h?body=Content-Type:%20" + kind + "%0D%0A%0D%0A" + info, want: chat, fault: "referred/Content-Type", gravity: field.Unconfirmed},
		{name: "another list", referTo: "cid:x@b", entry: "sip:g@h", want: "referred=sip:g@h", fault: "body/resource-lists/Content-ID"},
		{name: "no escapes", referTo: "cid:a@b", entry: "sip:g@h?Accept-Contact=*;require", fault: "referred"},
		{name: "a header of two lines", referTo: "sip:g@h?Subject=a%0D%0AAnswer-Mode:%20Auto", want: "referred/Answer-Mode=", fault: "referred"},
		{name: "a bad header", referTo: "sip:g@h?Resource-Priority=%20", fault: "referred/Resource-Priority"},
		{name: "a bad body", referTo: "sip:g@h?c=" + kind + "&body=%3Ca", fault: "body/mcptt-info"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := "REFER sip:s@h SIP/2.0\r\nVia: SIP/2.0/UDP h;branch=z9hG4bK1\r\nFrom: <sip:a@h>;tag=1\r\nTo: <sip:s@h>\r\n" +
				"Call-ID: 1\r\nCSeq: 1 REFER\r\nMax-Forwards: 70\r\nRefer-To: <" + c.referTo + ">\r\n"
			var body string
			if c.entry != "" {
				text += "Content-Type: application/resource-lists+xml\r\nContent-ID: <a@b>\r\n"
				body = `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="` + c.entry + `"/></list></resource-lists>`
			}
			m := SIP(fmt.Appendf(nil, "%sContent-Length: %d\r\n\r\n%s", text, len(body), body), Options{})
			for pair := range strings.FieldsSeq(c.want) {
				if path, want, _ := strings.Cut(pair, "="); m.Text(path) != want {
					t.Errorf("%s is %q, want %q", path, m.Text(path), want)
				}
			}
			if c.fault == "" && m.Faults != nil || c.fault != "" && (len(m.Faults) != 1 || m.Faults[0].Path != c.fault || m.Faults[0].Gravity != c.gravity) {
				t.Errorf("the faults are %+v, want one at %q", m.Faults, c.fault)
			}
		})
	}
}
