package kms

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/xml"
	"fmt"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
)

// The paths of the two requests. KeyProvPath may be followed by an escaped URI,
// and that by a time as 16 hexadecimal digits, which mikey.NTPTime reads.
const (
	InitPath    = "/keymanagement/identity/v1/init"
	KeyProvPath = "/keymanagement/identity/v1/keyprov"
)

const (
	uidFormat    = "2"
	parameterSet = "1"
	plainKey     = "KeyContentType"
)

type response struct {
	XMLName  xml.Name     `xml:"urn:3gpp:ns:mcsecKMSInterface:1.0 KmsResponse"`
	Instance string       `xml:"xmlns:xsi,attr"`
	Version  string       `xml:"Version,attr"`
	User     string       `xml:"UserUri"`
	KMS      string       `xml:"KmsUri"`
	Stamp    string       `xml:"Time"`
	URL      string       `xml:"ClientReqUrl"`
	Init     *initMessage `xml:"KmsMessage>KmsInit"`
	KeyProv  *keyMessage  `xml:"KmsMessage>KmsKeyProv"`
	Error    *refusal     `xml:"KmsError"`
}

type refusal struct {
	Code    string `xml:"ErrorCode"`
	Message string `xml:"ErrorMsg"`
}

type initMessage struct {
	Version     string      `xml:"Version,attr"`
	Certificate certificate `xml:"KmsCertificate"`
}

type certificate struct {
	Version      string `xml:"Version,attr"`
	Role         string `xml:"Role,attr"`
	KMS          string `xml:"KmsUri"`
	Revoked      bool   `xml:"Revoked"`
	Format       string `xml:"UserIdFormat"`
	Period       uint32 `xml:"UserKeyPeriod"`
	Offset       uint32 `xml:"UserKeyOffset"`
	Encryption   string `xml:"PubEncKey"`
	Signing      string `xml:"PubAuthKey"`
	ParameterSet string `xml:"ParameterSet"`
}

type keyMessage struct {
	Version string   `xml:"Version,attr"`
	Sets    []keySet `xml:"KmsKeySet"`
}

type keySet struct {
	Version   string     `xml:"Version,attr"`
	KMS       string     `xml:"KmsUri"`
	User      string     `xml:"UserUri"`
	UID       string     `xml:"UserID"`
	ValidFrom string     `xml:"ValidFrom"`
	ValidTo   string     `xml:"ValidTo"`
	Period    uint64     `xml:"KeyPeriodNo"`
	Revoked   bool       `xml:"Revoked"`
	RSK       keyContent `xml:"UserDecryptKey"`
	SSK       keyContent `xml:"UserSigningKeySSK"`
	PVT       keyContent `xml:"UserPubTokenPVT"`
}

type keyContent struct {
	Type      string        `xml:"xsi:type,attr"` // only written
	Extension string        `xml:"xmlns:se,attr,omitempty"`
	Hex       string        `xml:",chardata"`
	Wrapped   *encryptedKey `xml:"http://www.w3.org/2001/04/xmlenc# EncryptedKey"`
}

// Request is what a response repeats of its request.
type Request struct {
	User string // who asked
	URL  string
	Time time.Time
}

// Init returns the response that carries the KMS's certificate.
func (k *KMS) Init(r Request) []byte {
	d := k.Domain
	return k.respond(r, response{Init: &initMessage{"1.0.0", certificate{
		Version: "1.1.0", Role: "Root", KMS: d.KMS, Format: uidFormat, Period: d.Period, Offset: d.Offset,
		Encryption: toHex(d.Encryption.Bytes()), Signing: toHex(d.Signing.Bytes()), ParameterSet: parameterSet,
	}}})
}

// KeyProv returns the response that carries key sets, which come from User.
func (k *KMS) KeyProv(r Request, users ...*mikey.User) []byte {
	message := &keyMessage{Version: "1.0.0"}
	for _, u := range users {
		uid := u.Domain.UID(u.URI, u.Period)
		ssk, pvt := u.Signer.Bytes()
		message.Sets = append(message.Sets, keySet{
			Version: "1.1.0", KMS: u.Domain.KMS, User: u.URI, UID: base64.StdEncoding.EncodeToString(uid[:]), Period: u.Period,
			ValidFrom: dateTime(u.Domain.Start(u.Period)), ValidTo: dateTime(u.Domain.Start(u.Period + 1).Add(-time.Second)),
			RSK: k.transport.content(u.URI, u.Receiver.Bytes()), SSK: k.transport.content(u.URI, ssk), PVT: k.transport.content(u.URI, pvt),
		})
	}
	return k.respond(r, response{KeyProv: message})
}

func (k *KMS) respond(r Request, to response) []byte {
	to.Instance, to.Version = "http://www.w3.org/2001/XMLSchema-instance", "1.0.0"
	to.User, to.KMS, to.Stamp, to.URL = r.User, k.Domain.KMS, dateTime(r.Time), r.URL
	body, _ := xml.MarshalIndent(to, "", "  ") // strings and numbers always marshal
	return append(append([]byte(xml.Header), body...), '\n')
}

func dateTime(t time.Time) string { return t.UTC().Format(time.RFC3339) }
func toHex(octets []byte) string  { return fmt.Sprintf("%X", octets) }

func fromHex(element, text string) ([]byte, error) {
	octets, err := hex.DecodeString(strings.TrimSpace(text))
	if err != nil || len(octets) == 0 {
		return nil, fmt.Errorf("%s is absent, wrapped, or not hexadecimal", element)
	}
	return octets, nil
}
