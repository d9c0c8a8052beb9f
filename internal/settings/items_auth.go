package settings

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
)

var authItems = topic{"Authentication and security", []item{
	{
		name: "ss_auth", preset: "aka",
		help:  "How the registrar authenticates the device.",
		value: oneOf(func(p *PIXIT) *Auth { return &p.Auth }, AuthAKA, AuthDigest, AuthNone),
	}, {
		name: "ue_aka_algorithm", preset: "milenage",
		help:  "The USIM's algorithm. Test USIMs use xor (TS 34.108 8.1.2).",
		value: oneOf(func(p *PIXIT) *AKAAlgorithm { return &p.AKAAlgorithm }, Milenage, XOR),
	}, {
		name: "ue_k", preset: "000102030405060708090a0b0c0d0e0f", secret: true,
		help:  "The subscriber key K: 32 hex digits.",
		value: hexBytes(16, func(p *PIXIT, b []byte) { p.K = [16]byte(b) }),
	}, {
		name: "ue_op", preset: "101112131415161718191a1b1c1d1e1f", secret: true,
		help:  "The Milenage operator key OP: 32 hex digits. Give this or ue_opc.",
		value: hexBytes(16, func(p *PIXIT, b []byte) { p.op = [16]byte(b) }),
	}, {
		name: "ue_opc", preset: "computed from ue_k and ue_op", example: "202122232425262728292a2b2c2d2e2f", secret: true,
		help:  "The Milenage key OPc: 32 hex digits. Give this or ue_op.",
		value: hexBytes(16, func(p *PIXIT, b []byte) { p.OPc = [16]byte(b) }),
		derive: func(p *PIXIT) string {
			p.OPc = aka.OPc(p.K, p.op)
			return "ue_op"
		},
	}, {
		name: "ue_amf", preset: "8000", secret: true,
		help:  "The authentication management field: 4 hex digits.",
		value: hexBytes(2, func(p *PIXIT, b []byte) { p.AMF = [2]byte(b) }),
	}, {
		name: "ue_sqn", preset: "000000000021", secret: true,
		help:  "The sequence number that challenges start from: 12 hex digits.",
		value: hexBytes(6, func(p *PIXIT, b []byte) { p.SQN = binary.BigEndian.Uint64(append([]byte{0, 0}, b...)) }),
	}, {
		name: "ue_res_bytes", preset: "8 for milenage, 16 for xor", example: "8",
		help:  "The length of the USIM's RES in bytes, from 4 to 16.",
		value: number(func(p *PIXIT) *int { return &p.RESBytes }, 4, 16),
		derive: func(p *PIXIT) string {
			p.RESBytes = milenageRESBytes
			if p.AKAAlgorithm == XOR {
				p.RESBytes = 16
			}
			return "ue_aka_algorithm"
		},
	}, {
		name: "ue_password", preset: "mcptt-test-password", secret: true,
		help:  "The password, when ss_auth is digest.",
		value: text(func(p *PIXIT) *string { return &p.Password }, verbatim),
	}, {
		name: "ss_digest_algorithms", example: "[SHA-256, MD5]",
		help: "The algorithms that a digest challenge offers, the preferred one first: MD5, SHA-256 or SHA-512-256. " +
			"Without it, MD5 and any that the REGISTER names.",
		value: list(func(p *PIXIT) *[]string { return &p.Digests }),
	}, {
		name: "ss_security", preset: "none", reference: "sec-agree",
		help: "Protection towards the P-CSCF. sec-agree is the RFC 3329 headers and protected ports, without ESP; " +
			"ipsec adds ESP, which needs Linux and CAP_NET_RAW.",
		value: oneOf(func(p *PIXIT) *Security { return &p.Security }, SecurityNone, SecAgree, IPsec, SecurityTLS),
	}, {
		name: "ss_ipsec_encrypt", preset: "true",
		help:  "Under ipsec, whether to choose encryption or none when the device offers both.",
		value: boolean(func(p *PIXIT) *bool { return &p.Encrypt }),
	},
}}

// DigestAlgorithms returns those of RFC 8760 that ss_digest_algorithms may name.
func DigestAlgorithms() []string { return []string{"MD5", "SHA-256", "SHA-512-256"} }

// checkRegistration checks the lists that the registrar reads.
func (l *loader) checkRegistration() {
	p := l.pixit
	for i, name := range p.Digests {
		if p.Digests[i] = strings.ToUpper(name); !slices.Contains(DigestAlgorithms(), p.Digests[i]) {
			l.conflict(fmt.Sprintf("%q is not one of %s", name, strings.Join(DigestAlgorithms(), ", ")), "ss_digest_algorithms")
		}
	}
	if err := checkImplicit(p.Implicit); err != nil {
		l.conflict(err.Error(), "ss_implicit_identities")
	}
}

// milenageRESBytes is the length of f2's output (TS 35.206).
const milenageRESBytes = 8
