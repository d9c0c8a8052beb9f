//go:build interop

package interop

import (
	"encoding/base64"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kms"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
)

// offerCapture writes a capture of an INVITE for each MIKEY message.
func offerCapture(t *testing.T, messages [][]byte) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "mikey.pcap"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w := pcapgo.NewWriter(file)
	if err := w.WriteFileHeader(65535, layers.LinkTypeRaw); err != nil {
		t.Fatal(err)
	}
	for _, m := range messages {
		sdp := "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nt=0 0\r\na=key-mgmt:mikey " + base64.StdEncoding.EncodeToString(m) + "\r\n"
		invite := fmt.Appendf(nil, "INVITE sip:b@example.test SIP/2.0\r\nContent-Type: application/sdp\r\nContent-Length: %d\r\n\r\n%s", len(sdp), sdp)
		packet, here := gopacket.NewSerializeBuffer(), net.IP{127, 0, 0, 1}
		if err := gopacket.SerializeLayers(packet, gopacket.SerializeOptions{FixLengths: true},
			&layers.IPv4{Version: 4, TTL: 64, Protocol: layers.IPProtocolUDP, SrcIP: here, DstIP: here},
			&layers.UDP{SrcPort: 5060, DstPort: 5060}, gopacket.Payload(invite)); err != nil {
			t.Fatal(err)
		}
		size := len(packet.Bytes())
		if err := w.WritePacket(gopacket.CaptureInfo{CaptureLength: size, Length: size}, packet.Bytes()); err != nil {
			t.Fatal(err)
		}
	}
	return file.Name()
}

func TestWiresharkReadsMIKEY(t *testing.T) {
	const from, to, domain = "sip:a@example.test", "sip:b@example.test", "kms.example.test"
	now := time.Date(2026, 5, 17, 9, 30, 0, 0, time.UTC)
	service, err := kms.New(kms.Config{URI: domain, Seed: "interop", Period: 2592000})
	if err != nil {
		t.Fatal(err)
	}
	user, err := service.User(from, now)
	if err != nil {
		t.Fatal(err)
	}
	var messages [][]byte
	var want []string
	for _, purpose := range []mikey.Purpose{mikey.CSK, mikey.PCK, mikey.GMK} {
		k := mikey.NewKey(purpose)
		id, extension := k.ID, ""
		if purpose == mikey.GMK {
			k.Parameters, id, extension = &mikey.Parameters{Groups: []string{"sip:g@example.test"}}, k.GUKID(to), " 7"
		}
		m, err := user.Send(k, mikey.Envelope{To: to, Time: now})
		if err != nil {
			t.Fatal(err)
		}
		messages = append(messages, m)
		want = append(want, fmt.Sprintf("1 26 1 0x%s 0 1 0 May 17, 2026 09:30:00.000000000 UTC %x 1,2,6,7 %s,%s,%s,%[5]s 1 2 273 %x 2 129 %x%s",
			id, k.Rand, from, to, domain, service.Domain.Encryption.Encapsulate(service.Domain.Identifier(to, user.Period), k.Secret), m[len(m)-129:], extension))
	}
	var fields []string
	for _, name := range []string{"version", "type", "prf_func", "csb_id", "cs_count", "cs_id_map_type", "t.ts_type", "t.ntp", "rand.data", "id.role", "id.data",
		"sakke.params", "sakke.idscheme", "sakke.len", "sakke.data", "sign.type", "sign.len", "sign.data", "ext.type"} {
		fields = append(fields, "mikey."+name)
	}
	if got := dissected(t, offerCapture(t, messages), "mikey && !_ws.malformed", fields...); !slices.Equal(got, want) {
		t.Errorf("Wireshark read\n%q\nof\n%q", got, want)
	}
}
