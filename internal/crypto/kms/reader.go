package kms

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

// Reader reads responses for a client. It remembers the keys that it has
// checked, so a client that keeps one across power cycles pays for each once.
// The zero value is ready, and is safe for concurrent use.
type Reader struct {
	TextUID   bool          // see mikey.Domain
	Transport *TransportKey // nil for keys that are not wrapped

	domains cache[certificate, *mikey.Domain]
	users   cache[provided, *mikey.User]
}

type provided struct {
	domain        *mikey.Domain
	user          string
	period        uint64
	rsk, ssk, pvt string
}

func parse(document []byte) (*response, error) {
	var r response
	if err := xml.Unmarshal(document, &r); err != nil {
		return nil, fmt.Errorf("the KMS's response cannot be read: %w", err)
	}
	if r.Error != nil {
		return nil, fmt.Errorf("the KMS refused with the code %.20q: %.200q", r.Error.Code, r.Error.Message)
	}
	return &r, nil
}

// Init reads the response to an initialise request.
func (r *Reader) Init(document []byte) (*mikey.Domain, error) {
	response, err := parse(document)
	if err != nil {
		return nil, err
	}
	if response.Init == nil {
		return nil, errors.New("the KMS's response has no KmsInit")
	}
	c := response.Init.Certificate
	return r.domains.get(c, func() (*mikey.Domain, error) { return c.domain(r.TextUID) })
}

func (c certificate) domain(textUID bool) (*mikey.Domain, error) {
	d := &mikey.Domain{KMS: strings.TrimSpace(c.KMS), Period: c.Period, Offset: c.Offset, TextUID: textUID}
	switch set := strings.TrimSpace(c.ParameterSet); {
	case d.KMS == "" || d.Period == 0:
		return nil, errors.New("the certificate lacks KmsUri or UserKeyPeriod")
	case c.Revoked:
		return nil, errors.New("the certificate is revoked")
	case strings.TrimSpace(c.Format) != uidFormat:
		return nil, fmt.Errorf("the certificate's UserIdFormat is %.20q, not %s", c.Format, uidFormat)
	case set != "" && set != parameterSet:
		return nil, fmt.Errorf("the certificate's ParameterSet is %.20q, not %s", set, parameterSet)
	}
	z, errZ := fromHex("PubEncKey", c.Encryption)
	kpak, errKPAK := fromHex("PubAuthKey", c.Signing)
	if err := errors.Join(errZ, errKPAK); err != nil {
		return nil, err
	}
	d.Encryption, errZ = sakke.ParsePublicKey(z)
	d.Signing, errKPAK = eccsi.ParsePublicKey(kpak)
	if err := errors.Join(errZ, errKPAK); err != nil {
		return nil, err
	}
	return d, nil
}

// KeyProv reads the response to a key provisioning request, and checks each key
// against the certificate. It leaves out key sets that are revoked.
func (r *Reader) KeyProv(document []byte, d *mikey.Domain) ([]*mikey.User, error) {
	response, err := parse(document)
	if err != nil {
		return nil, err
	}
	if response.KeyProv == nil {
		return nil, errors.New("the KMS's response has no KmsKeyProv")
	}
	var users []*mikey.User
	for _, set := range response.KeyProv.Sets {
		if set.Revoked {
			continue
		}
		u, err := r.user(set, d)
		if err != nil {
			return nil, fmt.Errorf("the key set of %.200q: %w", set.User, err)
		}
		users = append(users, u)
	}
	return users, nil
}

// user ignores UserID, which KMSs spell in several ways: the keys are checked
// against the UID that the URI and the period give.
func (r *Reader) user(s keySet, d *mikey.Domain) (*mikey.User, error) {
	user := strings.TrimSpace(s.User)
	rsk, errRSK := r.Transport.read(user, "UserDecryptKey", s.RSK, true)
	ssk, errSSK := r.Transport.read(user, "UserSigningKeySSK", s.SSK, false)
	pvt, errPVT := r.Transport.read(user, "UserPubTokenPVT", s.PVT, true)
	if err := errors.Join(errRSK, errSSK, errPVT); err != nil {
		return nil, err
	}
	p := provided{d, user, s.Period, string(rsk), string(ssk), string(pvt)}
	return r.users.get(p, p.check)
}

func (p provided) check() (_ *mikey.User, err error) {
	d, rsk, ssk, pvt := p.domain, []byte(p.rsk), []byte(p.ssk), []byte(p.pvt)
	u := &mikey.User{Domain: d, URI: p.user, Period: p.period}
	id := d.Identifier(u.URI, u.Period)
	if u.Signer, err = eccsi.ParseSigner(d.Signing, id, ssk, pvt); err != nil {
		return nil, err
	}
	if u.Receiver, err = sakke.ParseReceiver(d.Encryption, id, rsk); err != nil {
		return nil, err
	}
	return u, nil
}
