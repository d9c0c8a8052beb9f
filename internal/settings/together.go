package settings

import (
	"net/netip"
	"slices"
)

// chooseOperatorKey lets a later ue_op replace an earlier ue_opc, as they are
// two forms of one setting.
func (l *loader) chooseOperatorKey() {
	origins := l.pixit.origins
	op, opc := origins["ue_op"], origins["ue_opc"]
	switch {
	case !op.set || !opc.set:
	case op.source == opc.source:
		l.fail(opc, "ue_opc: give ue_op or ue_opc, not both")
	case op.source > opc.source:
		delete(origins, "ue_opc")
	default:
		delete(origins, "ue_op")
	}
}

// checkTogether checks the rules that span items.
func (l *loader) checkTogether() {
	p := l.pixit
	advertised, _ := netip.ParseAddr(p.Advertise) // a host name is no wildcard
	if advertised.IsUnspecified() {
		l.conflict("a device cannot send to a wildcard address: set ss_advertise to the address at which it reaches this machine",
			"ss_advertise", "px_MCPTT_PCSCF_A_URI", "ss_listen")
	}
	// Undoing a URI's escapes can give characters that would break a header.
	if _, err := parseIMPI(p.IMPI); err != nil {
		l.conflict("its user part cannot be a private identity: set ue_impi", "px_MCPTT_User_A_ID", "ue_impi")
	}
	if p.Security.HasProtectedPorts() && p.ProtectedPort != 0 && p.ProtectedPort == p.Listen.Port() {
		l.conflict("ss_protected_port must differ from the port of ss_listen", "ss_protected_port", "ss_listen")
	}
	if p.Security == SecurityTLS && p.TLSPort != 0 && p.TLSPort == p.Listen.Port() {
		l.conflict("ss_tls_port must differ from the port of ss_listen, which is for SIP in the clear", "ss_tls_port", "ss_listen")
	}
	if p.Security == IPsec && p.Auth != AuthAKA {
		l.conflict("ipsec takes its keys from AKA: set ss_auth to aka, or ss_security to tls", "ss_auth", "ss_security")
	}
	if p.AKAAlgorithm == Milenage && p.RESBytes > milenageRESBytes {
		l.conflict("a milenage RES has at most 8 bytes", "ue_res_bytes", "ue_aka_algorithm")
	}
	l.checkRegistration()
	l.checkTLS()
	l.checkKeys()
	l.checkCells()
	if p.Driver == DriverExec && (len(p.Command) == 0 || p.Command[0] == "") {
		l.conflict("exec needs ut_command, such as [./driver.sh]", "ut_driver", "ut_command")
	}
	if p.Driver == DriverHTTP && p.URL == "" {
		l.conflict("http needs ut_url, such as http://127.0.0.1:8080/", "ut_driver", "ut_url")
	}
}

// conflict reports a broken rule at the first of its items that the user gave.
func (l *loader) conflict(text string, names ...string) {
	if slices.ContainsFunc(names, func(name string) bool { return l.refused[name] }) {
		return
	}
	given := slices.IndexFunc(names, func(name string) bool { return l.pixit.origins[name].place != "" })
	name := names[max(0, given)]
	l.fail(l.pixit.origins[name], "%s: %s", name, text)
}
