package refclient

import (
	"encoding/hex"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kms"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const (
	getFromKMS       faultName = "get-from-kms"
	omitKMSBearer    faultName = "omit-kms-bearer"
	noCSK            faultName = "no-csk"
	forgeMIKEY       faultName = "forge-mikey-signature"
	wrongKeyPurpose  faultName = "wrong-key-purpose"
	staleMIKEY       faultName = "stale-mikey"
	noGroupKeys      faultName = "no-group-keys"
	refuseCSK        faultName = "refuse-csk-download"
	keepReplacedCSK  faultName = "keep-replaced-csk"
	typeMIKEY                  = "application/mikey"
	groupKeysTree              = "org.3gpp.MCPTT-GKTP/global/byGroupID/"
	groupKeysElement           = "/~~/group/list-service/mgktp:GKTPs?xmlns(mgktp=urn:3gpp:ns:mcpttGKTP:1.0)"
)

// keysProcedure gets the user's keys, and exchanges the others under them (TS 33.180 5).
func keysProcedure() procedure {
	return join(xmlProtectionProcedure(), mediaProtectionProcedure(), procedure{
		handlers: []handler{{method: "MESSAGE", serve: (*device).downloadCSK, accepts: func(tx *serverTx) bool {
			return tx.request.part(typeMIKEY) != nil
		}}},
		faults: map[faultName]string{
			getFromKMS:      "requests to the KMS are GET, not POST (TS 33.180 D.2)",
			omitKMSBearer:   "requests to the KMS have no access token (TS 33.180 5.3.3)",
			noCSK:           "the request for service authorisation has no CSK (TS 24.379 7.2.2)",
			forgeMIKEY:      "the signature of an I_MESSAGE is wrong (RFC 6509 2.2.1)",
			wrongKeyPurpose: "the CSK's ID has the purpose tag of an SPK (TS 36.579-1 5.5.9.1)",
			staleMIKEY:      "the time in an I_MESSAGE is far from the present (RFC 3830 5.4)",
			noGroupKeys:     "the client never subscribes to its groups' keys (TS 24.481 6.3.13.2.1)",
			refuseCSK:       "a MESSAGE with a new CSK gets 415 (TS 33.180 5.8.2)",
			keepReplacedCSK: "the client accepts a new CSK, and goes on with the old one (TS 33.180 5.8.2)",
		},
	})
}

// keyStore outlasts a power cycle. It only spares the work of checking the same keys again.
type keyStore struct {
	reader *kms.Reader
	opened map[string]mikey.Key // GMKs, by their I_MESSAGE
}

type keys struct {
	user *mikey.User // nil until the KMS has answered
	// csks are oldest first, and the last is in use. upload is its I_MESSAGE.
	csks   xmlsec.Keys
	upload []byte
	floor  secrtp.Channel
	groups map[string]mikey.Key
}

// getKeys calls then once the client has the keys that service authorisation needs.
func (d *device) getKeys(then func()) {
	if !d.pixit.Keys.Used() || d.keys.user != nil {
		then()
		return
	}
	if d.keyStore.reader == nil {
		k := d.pixit.Keys
		trk := &kms.TransportKey{ID: k.TrKName, Key: k.TrK, Derived: k.Wrap == settings.DerivedKeyWrap}
		reader := &kms.Reader{TextUID: k.UID == settings.UIDBase64, Transport: trk}
		d.keyStore = keyStore{reader, map[string]mikey.Key{}}
	}
	d.askKMS(kms.InitPath, func(certificate []byte) error {
		domain, err := d.keyStore.reader.Init(certificate)
		if err != nil {
			return err
		}
		d.askKMS(kms.KeyProvPath+"/"+url.QueryEscape(d.pixit.UserA), func(sets []byte) error {
			users, err := d.keyStore.reader.KeyProv(sets, domain)
			if err != nil || len(users) == 0 {
				return errors.Join(errors.New("no key set is usable"), err)
			}
			d.keys.user = users[0]
			if d.pixit.Keys.UsesCSK() && !d.has(noCSK) {
				d.makeCSK()
			}
			then()
			return nil
		})
		return nil
	})
}

func (d *device) askKMS(path string, read func([]byte) error) {
	via, form, header := d.web.proxied, url.Values{}, http.Header{}
	if d.pixit.Keys.Route == settings.KMSDirect {
		via = d.web.direct
	}
	if d.has(getFromKMS) {
		form = nil
	}
	if d.pixit.SignIn.On && !d.has(omitKMSBearer) {
		header.Set("Authorization", "Bearer "+d.accessToken())
	}
	d.fetch(via, d.startUp.servers.KMS+path, form, header, func(response webResponse) {
		if err := read(response.body); err != nil {
			d.trouble = fmt.Errorf("the KMS (status %d): %w", response.status, err)
		}
	})
}

// wrap returns the I_MESSAGE that carries a key to an identity.
func (d *device) wrap(k mikey.Key, to string) []byte {
	at := time.Now()
	if start := d.keys.user.Domain.Start(d.keys.user.Period); d.has(staleMIKEY) && at.Sub(start) > time.Hour {
		at = start
	} else if d.has(staleMIKEY) {
		at = at.Add(time.Hour)
	}
	message, err := d.keys.user.Send(k, mikey.Envelope{To: to, Time: at})
	if err != nil {
		d.trouble = err
	} else if d.has(forgeMIKEY) {
		message[len(message)-100] ^= 1 // in the signature's r
	}
	return message
}

// unwrap returns the key of an I_MESSAGE from an identity.
func (d *device) unwrap(raw []byte, from string, purpose mikey.Purpose) (mikey.Key, error) {
	message, err := mikey.Parse(raw)
	if err != nil || d.keys.user == nil {
		return mikey.Key{}, errors.Join(fmt.Errorf("the %s cannot be read", purpose), err)
	}
	k, err := d.keys.user.Open(message, from)
	if err == nil && k.ID.Purpose() != purpose {
		err = fmt.Errorf("a %s came in place of a %s", k.ID.Purpose(), purpose)
	}
	return k, err
}

func (d *device) makeCSK() {
	csk := mikey.NewKey(mikey.CSK)
	if d.has(wrongKeyPurpose) {
		csk = mikey.NewKey(mikey.SPK)
	}
	d.useCSK(csk)
}

func (d *device) useCSK(csk mikey.Key) {
	k := &d.keys
	k.csks = append(k.csks[max(0, len(k.csks)-1):], xmlsec.Derive(csk.Secret, uint32(csk.ID), d.pixit.UserA))
	k.upload = d.wrap(csk, d.pixit.Keys.Server)
	k.floor.SendWith(csk.FloorControl())
	k.floor.Accept(csk.FloorControl())
}

func (d *device) downloadCSK(tx *serverTx) {
	csk, err := d.unwrap(tx.request.part(typeMIKEY), d.pixit.Keys.Server, mikey.CSK)
	switch {
	case d.has(refuseCSK):
		d.respond(tx, tx.response(415, "Unsupported Media Type", header{"Accept", acceptedTypes}))
	case err != nil:
		d.trouble = err
		d.respond(tx, tx.response(403, "Forbidden"))
	case d.has(keepReplacedCSK):
		d.keys.csks = append(xmlsec.Keys{xmlsec.Derive(csk.Secret, uint32(csk.ID), d.pixit.UserA)}, d.keys.csks...)
		d.keys.floor.Accept(csk.FloorControl())
		d.respond(tx, tx.response(200, "OK"))
	default:
		d.useCSK(csk)
		d.respond(tx, tx.response(200, "OK"))
	}
}

func (d *device) followGroupKeys() {
	if !d.pixit.Keys.UsesGMK() || d.has(noGroupKeys) {
		return
	}
	selectors := []string{groupKeysTree + url.PathEscape(d.pixit.Documents.ChatGroup) + groupKeysElement}
	for _, group := range d.pixit.Groups() {
		selectors = append(selectors, groupKeysTree+url.PathEscape(group.ID)+groupKeysElement)
	}
	d.subscribeToDocuments(d.startUp.servers.GMS, selectors...)
}

// takeGroupKeys reads the GMKs in an xcap-diff document.
func (d *device) takeGroupKeys(document []byte) {
	var diff struct {
		Elements []struct {
			Selector string `xml:"sel,attr"`
			Key      string `xml:"GKTPs>GMK-GKTPs>GKTP"`
		} `xml:"element"`
	}
	_ = xml.Unmarshal(document, &diff) // the caller has reported a bad document
	for _, element := range diff.Elements {
		group, _ := url.PathUnescape(strings.TrimSuffix(strings.TrimPrefix(element.Selector, groupKeysTree), groupKeysElement))
		gmk, known := d.keyStore.opened[element.Key]
		if !known {
			raw, _ := hex.DecodeString(element.Key) // what is left does not parse
			var err error
			if gmk, err = d.unwrap(raw, d.startUp.servers.GMS, mikey.GMK); err != nil {
				d.trouble = err
				continue
			}
			d.keyStore.opened[element.Key] = gmk
		}
		if d.keys.groups == nil {
			d.keys.groups = map[string]mikey.Key{}
		}
		d.keys.groups[group] = gmk
	}
}
