package refclient

import "fmt"

const (
	refreshStorm     faultName = "refresh-storm"
	republishTwice   faultName = "republish-twice"
	noPublishRefresh faultName = "no-publish-refresh"
	publishForAnHour faultName = "publish-for-an-hour"
	keepFirstETag    faultName = "keep-first-etag"
	retryAfter412    faultName = "retry-after-412"
	removeWithoutTag faultName = "remove-without-etag"
)

const onePublishCallID habitName = "one-publish-call-id"

// publicationProcedure keeps event state alive at the server (RFC 3903).
func publicationProcedure() procedure {
	return procedure{faults: map[faultName]string{
		refreshStorm:     "a publication is refreshed without pause, not as it nears expiry (RFC 3903 4.3)",
		republishTwice:   "a new publication is sent again twice at once, unchanged (RFC 3903 4.3)",
		noPublishRefresh: "a publication is left to expire (RFC 3903 4.3)",
		publishForAnHour: "a PUBLISH asks for 3600 seconds, not 4294967295 (TS 24.379 7.2.1A, 9.2.1.2)",
		keepFirstETag:    "SIP-If-Match always has the first entity tag, not the latest (RFC 3903 4.1)",
		retryAfter412:    "a PUBLISH that got 412 is sent again with the same entity tag (RFC 3903 5)",
		removeWithoutTag: "the PUBLISH that removes a publication has no SIP-If-Match (RFC 3903 4.5)",
	}, habits: map[habitName]habit{
		onePublishCallID: {"the requests of a publication share a Call-ID, and count up", "RFC 3903 4; pjsip, publishc.c"},
	}}
}

// forever is the expiry that TS 24.379 asks for in a PUBLISH and a SUBSCRIBE.
const forever = "4294967295"

// publication is one piece of event state.
type publication struct {
	event  string
	accept string        // the Accept header, if it needs one
	state  func() []part // the whole of it, as it is now

	series  *dialog // of its first request
	first   []part  // likewise
	etag    string
	refresh *timer
	grants  int
}

// publish makes the publication, or changes it.
func (d *device) publish(p *publication) { d.sendPublish(p, forever, p.state()) }

// unpublish removes it. The parts say whose it is, where that is needed.
func (d *device) unpublish(p *publication, parts ...part) {
	if d.has(removeWithoutTag) {
		p.etag = ""
	}
	d.sendPublish(p, "0", parts)
}

// sendPublish sends a refresh when there are no parts. No user action waits for that.
func (d *device) sendPublish(p *publication, expires string, parts []part) {
	if d.power.leaving || !d.registration.active {
		return
	}
	p.refresh.stop()
	m, dlg := d.serviceRequest("PUBLISH")
	if p.series == nil {
		p.series, p.first = dlg, parts
	} else if d.does(onePublishCallID) {
		p.series.localSeq++
		m.set("Call-ID", p.series.callID)
		m.set("CSeq", fmt.Sprint(p.series.localSeq, " PUBLISH"))
	}
	m.add("Event", p.event)
	m.add("Expires", expires)
	if expires == forever && d.has(publishForAnHour) {
		m.set("Expires", "3600")
	}
	if p.accept != "" {
		m.add("Accept", p.accept)
	}
	if p.etag != "" {
		m.add("SIP-If-Match", p.etag)
	}
	if len(parts) > 0 {
		m.setBody(parts...)
	}
	tx := d.request(m, func(response *message) {
		switch {
		case expires == "0" && (response.succeeded() || response.status == 412):
			p.etag = ""
		case response.succeeded():
			d.published(p, response)
		case response.status == 412 && d.has(retryAfter412):
			d.sendPublish(p, expires, parts)
		case response.status == 412 && p.etag != "": // RFC 3903 5
			p.etag = ""
			d.publish(p)
		default:
			d.trouble = response.refusal("PUBLISH")
		}
	})
	tx.background = len(parts) == 0 && expires != "0"
}

func (d *device) published(p *publication, response *message) {
	if p.etag == "" || !d.has(keepFirstETag) {
		p.etag = response.get("SIP-ETag")
	}
	refresh := func() { d.sendPublish(p, forever, nil) }
	p.refresh.stop()
	if p.grants++; d.has(refreshStorm) {
		refresh()
	} else if d.has(republishTwice) && p.grants <= 2 {
		d.sendPublish(p, forever, p.first)
	} else if granted, ok := seconds(response.get("Expires")); ok && granted > 0 && !d.has(noPublishRefresh) {
		p.refresh = d.after(refreshDelay(granted), refresh)
	}
}
