package history

// isSubchannelControl reports whether a datagram is a Map or an Unmap Group To Bearer (TS 24.380 8.4).
func isSubchannelControl(data []byte) bool {
	const app = 204
	return len(data) >= 12 && data[1] == app && string(data[8:12]) == "MCMC"
}

// listeningStatus offers the client's calls, and whether the status is its first
// since the network moved a call to a bearer or off it.
func (h *History) listeningStatus(m *Message, r *registration) {
	if h.offerCalls(m); r == nil {
		return
	}
	if m.Context.Values["call-identity"] != nil && h.mapped.After(r.lastStatus) && m.Time.Sub(h.mapped) < patience {
		m.value("call-mapped", "true")
	}
	r.lastStatus = m.Time
}
