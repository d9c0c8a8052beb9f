package refclient

import (
	"encoding/base64"
	"net"
	"regexp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
)

const (
	noPCK            faultName = "no-pck"
	speechInTheClear faultName = "speech-in-the-clear"
	floorInTheClear  faultName = "floor-in-the-clear"
	omitRollover     faultName = "omit-rollover-counter"
	forgeSRTP        faultName = "forge-srtp"
	forgeSRTCP       faultName = "forge-srtcp"
)

// mediaProtectionProcedure is SRTP for speech, and SRTCP for floor control (TS 33.180 7, 9.4).
func mediaProtectionProcedure() procedure {
	return procedure{faults: map[faultName]string{
		noPCK:            "the offer of a private call has no PCK (TS 24.379 11.1.1.2.1.1)",
		speechInTheClear: "speech is RTP, not SRTP (TS 33.180 7.5)",
		floorInTheClear:  "floor control is RTCP, not SRTCP (TS 33.180 9.4)",
		omitRollover:     "speech in a group call has no rollover counter after the MKI (TS 33.179 table E.2-1)",
		forgeSRTP:        "the authentication tag of speech is wrong (RFC 7714 8)",
		forgeSRTCP:       "the authentication tag of floor control is wrong (RFC 7714 9)",
	}}
}

// callKeys is what protects the speech of a call.
type callKeys struct {
	speech *secrtp.Channel // nil while it has no key
	gmk    *mikey.Key
	// attribute is the SDP line of the PCK that the client has made.
	attribute string
}

// keyOutgoingCall gives a call that the user starts its key.
func (d *device) keyOutgoingCall(c *call) {
	d.keyGroupCall(c)
	if c.kind == callkind.Private && d.pixit.Keys.UsesPCK() && d.keys.user != nil && !d.has(noPCK) {
		pck := mikey.NewKey(mikey.PCK)
		c.media.keys = callKeys{
			speech:    secrtp.New(pck.FromCaller(), pck.FromCallee()),
			attribute: "a=key-mgmt:mikey " + base64.StdEncoding.EncodeToString(d.wrap(pck, d.misdirect(wrongCallee, c.target))),
		}
	}
}

func (d *device) keyGroupCall(c *call) {
	gmk, found := d.keys.groups[c.target]
	if !found || c.kind == callkind.Private {
		c.media.keys = callKeys{}
	} else if before := c.media.keys.gmk; before == nil || before.ID != gmk.ID { // a session may carry the group again
		c.media.keys = callKeys{speech: &secrtp.Channel{}, gmk: &gmk}
		c.media.keys.speech.SendWith(gmk.FromMember(d.pixit.UserA))
	}
}

var keyManagement = regexp.MustCompile(`(?m)^a=key-mgmt:mikey (\S+)`)

func offeredKey(offer []byte) []byte {
	if found := keyManagement.FindSubmatch(offer); found != nil {
		return found[1]
	}
	return nil
}

// keyIncomingCall gives a call its key, which for a private one is in the I_MESSAGE.
func (d *device) keyIncomingCall(c *call, message []byte) error {
	d.keyGroupCall(c)
	if c.kind != callkind.Private || !d.pixit.Keys.UsesPCK() {
		return nil
	}
	pck, err := d.unwrap(message, c.target, mikey.PCK)
	if err == nil {
		c.media.keys.speech = secrtp.New(pck.FromCallee(), pck.FromCaller())
	}
	return err
}

func (d *device) speechProfile() string {
	if d.pixit.Keys.Speech {
		return "RTP/SAVP"
	}
	return "RTP/AVP"
}

// channel returns what protects the datagrams of one of a call's sockets, or nil.
func (d *device) channel(m *media, conn *net.UDPConn) *secrtp.Channel {
	switch {
	case conn == m.floor && d.pixit.Keys.Floor && len(d.keys.csks) > 0:
		return &d.keys.floor
	case conn != m.floor && d.pixit.Keys.Speech:
		return m.keys.speech
	}
	return nil
}

// sealed returns a datagram as it is sent.
func (d *device) sealed(m *media, conn *net.UDPConn, data []byte) []byte {
	omit, forge := speechInTheClear, forgeSRTP
	if conn == m.floor {
		omit, forge = floorInTheClear, forgeSRTCP
	}
	channel := d.channel(m, conn)
	if channel == nil || d.has(omit) {
		return data
	}
	sealed, err := channel.Seal(data)
	if err != nil { // a keep-alive
		return data
	}
	if d.has(forge) {
		sealed[len(sealed)-16] ^= 1 // before the MKI and any index or counter
	}
	if d.has(omitRollover) && conn != m.floor && m.keys.gmk != nil {
		return sealed[:len(sealed)-mikey.RolloverSize]
	}
	return sealed
}

// opened returns a received datagram in the clear, or nil if it is not authentic.
func (d *device) opened(m *media, conn *net.UDPConn, data []byte) []byte {
	channel := d.channel(m, conn)
	if channel == nil {
		return data
	}
	if gmk := m.keys.gmk; conn != m.floor && gmk != nil {
		if talker, found := gmk.FromTalker(data); found {
			channel.Accept(talker)
		}
	}
	plain, _ := channel.Open(data)
	return plain
}

// What call control on a pre-established session has for keys (TS 24.380 8.3.3).
const (
	fieldInvitingUser = 5
	fieldPCK          = 192
	reasonBadKey      = 3
)

// keyConnectedCall gives its key to the call of a Connect.
func (d *device) keyConnectedCall(c *call, fields map[byte][]byte) error {
	if c.target == "" {
		c.target = string(fields[fieldInvitingUser])
	}
	return d.keyIncomingCall(c, fields[fieldPCK])
}
