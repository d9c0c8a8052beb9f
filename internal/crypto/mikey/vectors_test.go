package mikey

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func octets(text string) []byte { return must(hex.DecodeString(text)) }

func TestMessagesOfOtherImplementations(t *testing.T) {
	const gms, alice, bob = "gms@streamwide.com", "sip:alice@streamwide.com", "sip:bob@streamwide.com"
	for _, c := range []struct {
		file, message, from, to string
		want                    string // the key's ID, the key, RAND and the groups
	}{
		{"streamwide", "GMK", gms, alice, "0df9bc39 07d1a1677ac36d8e81620484689b3c2d ca2f5d51ff0866362c1d85a56f84651e []"},
		{"streamwide", "CSK", alice, gms, "2ddd5bf0 e06e65106183547342d3e8a6ce2540a8 4d13c41798b82de13b701a9697328edd []"},
		{"streamwide", "PCK", alice, bob, "16992638 b4c96b703acd5c1bf7d4cc45068d9965 02a28bddaf984c5e0563bc1ce857df83 []"},
		{"alea", "GMK", "sip:gms.test.org", "sip:u1alea@veronica-cluster", "06dbc5e2 b1c9d5b7483511820ccfd06b58ef139b b97600f1ee9b6caa2d1fca9b66f66e47 [sip:g4.chat@veronica-cluster]"},
	} {
		t.Run(c.file+" "+c.message, func(t *testing.T) {
			v := map[string]string{}
			for line := range strings.Lines(string(must(os.ReadFile("testdata/" + c.file + ".txt")))) {
				name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
				v[name] = value
			}
			d := &Domain{KMS: v["kms"], Period: uint32(must(strconv.Atoi(v["period"]))),
				Signing: must(eccsi.ParsePublicKey(octets(v["kpak"]))), Encryption: must(sakke.ParsePublicKey(octets(v["z"])))}
			m := must(Parse([]byte(v[c.message])))
			u := &User{Domain: d, URI: c.to, Period: d.PeriodAt(m.Time)}
			u.Receiver = must(sakke.ParseReceiver(d.Encryption, d.Identifier(u.URI, u.Period), octets(v[c.to])))
			k, err := u.Open(m, c.from)
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprintf("%s %x %x %v", k.ID, k.Secret, k.Rand, k.Parameters.Groups); got != c.want ||
				k.ID.Purpose().String() != c.message || k.Parameters.Revoked != (c.file == "alea") {
				t.Errorf("got  %s %+v\nwant %s", got, k.Parameters, c.want)
			}
		})
	}
}

func TestUID(t *testing.T) {
	for _, c := range []struct {
		length, offset uint32
		period         uint64
		want           []byte
	}{
		// TS 33.180 F.2.1.2, as another implementation quotes it; then Streamwide's vectors.
		{2592000, 0, 1388, must(base64.StdEncoding.DecodeString("OoH7FMOx0P5DycV3EE1VptgXiL/S8JdDxFV3RqWgNTs="))},
		{10, 0, 10, octets("94fb1a697c15d7e9d6b7062066affebda2d9e346e0090d67525c0c3ce666eafa")},
		{25920000, 45920000, 20393844, octets("8dc05540167345538475101514f4eabd384abd6ba665782abb312ecaf05934e1")},
	} {
		d := &Domain{KMS: "kms.example.org", Period: c.length, Offset: c.offset}
		if got := d.UID("sip:user@example.org", c.period); got != [32]byte(c.want) {
			t.Errorf("period %d: got %x, want %x", c.period, got, c.want)
		}
		if start := d.Start(c.period); d.PeriodAt(start) != c.period || d.PeriodAt(start.Add(-1)) != c.period-1 {
			t.Errorf("period %d does not start at %v", c.period, start)
		}
	}
}

// The values are from the tests of sw_mikey_sakke.
func TestSRTPKeys(t *testing.T) {
	k := Key{ID: 0x05A85C16, Secret: sakke.Secret(octets("A27B7D578EEB9B1EE7705E385996D300")), Rand: octets("4339F62F55AAC86348846A482C893802")}
	group := k.master(groupSession, 0x0633F457, nil)
	const want = "59aaa49ebb54813602b7cc165961b4e8 745eb4df7d155c473114a799 c3b7b561a291a1d3abef482b"
	if got := fmt.Sprintf("%x %x %x", group.Key, group.Salt, k.FromCaller().Salt); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
