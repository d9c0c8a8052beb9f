package check

import (
	"fmt"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
)

const (
	maxLinks  = 8192
	maxUnread = 10

	httpsPort, sipsPort = 443, 5061
)

// links holds the hosts of each client and its network, as SIP in clear shows them.
type links map[hosts]*link

type hosts struct{ client, network netip.Addr }

type link struct {
	port uint16 // the network's
	// unfinished is true while the client's last message in clear is a REGISTER that has had no 2xx.
	unfinished bool
	// agreedTLS is true once the network has offered TLS in security agreement.
	agreedTLS bool
}

func (all links) follow(m *Message) {
	if m.Fields == nil || m.Sender == history.Other {
		return
	}
	client, network := m.From, m.To
	if m.Sender == history.Network {
		client, network = network, client
	}
	key := hosts{client.Addr(), network.Addr()}
	l := all[key]
	if l == nil {
		if l = (&link{port: network.Port()}); len(all) < maxLinks {
			all[key] = l
		}
	}
	if m.Sender == history.Client {
		l.unfinished = m.Fields.Text("Method") == "REGISTER"
	} else if status := m.Fields.Text("Status-Code"); l.unfinished && status != "" {
		l.unfinished, l.agreedTLS = status[0] != '2', l.agreedTLS || m.Fields.Holds("Security-Server", "tls")
	}
}

// unread words the encrypted traffic that holds a client's SIP. Other TLS is taken for HTTPS, which check never judges.
func (all links) unread(sealed []capture.Sealed, tlsPort uint16) (sentences []string) {
	for _, s := range sealed {
		key := hosts{s.Hosts[0], s.Hosts[1]}
		if all[key] == nil {
			key = hosts{s.Hosts[1], s.Hosts[0]}
		}
		l, form := all[key], "encrypted ESP"
		if l == nil || len(sentences) == maxUnread {
			continue
		}
		if !s.ESP {
			if form = "TLS"; s.Port != sipsPort && s.Port != tlsPort && s.Port != l.port && (s.Port == httpsPort || !l.unfinished && !l.agreedTLS) {
				continue
			}
		}
		sentences = s.Warn(sentences, fmt.Sprintf("the client at %s goes on with %s in %s, which was not read", key.client, key.network, form))
	}
	return sentences
}
