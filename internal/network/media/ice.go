package media

import (
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/pion/sdp/v3"
	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// ice is the state of a lite agent (RFC 8445 2.5), which only answers checks.
type ice struct {
	on bool
	// Our credentials are "" if the client gave none, and theirs is its fragment.
	fragment, password, theirs string
}

// learn follows an offer. A new fragment in it restarts ICE (RFC 8839 4.4).
func (i *ice) learn(offer *field.Node) {
	i.on = i.on || offer.Has("audio/candidate")
	for _, path := range []string{"audio/ice-ufrag", "ice-ufrag"} {
		if theirs := offer.Text(path); theirs != "" {
			if theirs != i.theirs {
				i.fragment, i.password, i.theirs = rand.Text()[:8], rand.Text(), theirs
			}
			return
		}
	}
}

// describe adds a host candidate for each component of each open stream.
func (i *ice) describe(session *sdp.SessionDescription, host string) {
	if !i.on {
		return
	}
	session.WithPropertyAttribute("ice-lite")
	if i.password != "" {
		session.WithValueAttribute("ice-ufrag", i.fragment).WithValueAttribute("ice-pwd", i.password)
	}
	const hostPriority = 126<<24 | 65535<<8 | 256 // less the component (RFC 8445 5.1.2.1)
	for _, stream := range session.MediaDescriptions {
		port, components := stream.MediaName.Port.Value, 1
		if stream.MediaName.Media == "audio" {
			components = 2
		}
		for c := 1; c <= components && port != 0; c++ {
			stream.WithValueAttribute("candidate", fmt.Sprintf("1 %d UDP %d %s %d typ host", c, hostPriority-c, host, port+c-1))
		}
	}
}

// AnswerCheck answers a STUN Binding request on any port of a session that uses ICE.
func (p *Pool) AnswerCheck(packet transport.Packet) {
	request := &stun.Message{Raw: packet.Data}
	if request.Decode() != nil || request.Type != stun.BindingRequest {
		return
	}
	port := packet.Local.Port()
	for offset := range uint16(blockLength) {
		if s := p.sessions[port-offset]; s != nil && !s.closed && s.ice.on {
			setters := append([]stun.Setter{request}, s.ice.verdict(request, packet)...)
			if response, err := stun.Build(append(setters, stun.Fingerprint)...); err == nil {
				_ = s.writeTo(port, packet.Remote, response.Raw) // the client repeats its check
			}
			return
		}
	}
}

// verdict follows RFC 8489 9.1.3. A request with no credentials at all only
// keeps a NAT binding open, and is answered.
func (i *ice) verdict(request *stun.Message, packet transport.Packet) []stun.Setter {
	success := []stun.Setter{stun.BindingSuccess, &stun.XORMappedAddress{IP: packet.Remote.Addr().AsSlice(), Port: int(packet.Remote.Port())}}
	if i.password == "" || !request.Contains(stun.AttrMessageIntegrity) {
		return success
	}
	var user stun.Username
	integrity := stun.NewShortTermIntegrity(i.password)
	if user.GetFrom(request) != nil {
		return []stun.Setter{stun.BindingError, stun.CodeBadRequest}
	}
	if !strings.HasPrefix(user.String(), i.fragment+":") || integrity.Check(request) != nil {
		return []stun.Setter{stun.BindingError, stun.CodeUnauthorized}
	}
	return append(success, integrity)
}
