// Package kms issues the keys of MIKEY-SAKKE users, and writes and reads the
// responses that carry them (TS 33.180 annex D). It has no HTTP of its own.
//
// The schema was not at hand: the names and the order of the elements are those
// on which other implementations agree, and no other implementation has read
// these documents. Keys may be wrapped under a TrK; a signed response and the
// certificate cache are not offered.
package kms

import (
	"crypto/hkdf"
	"crypto/sha256"
	"errors"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

// Config describes a KMS. The same Config always gives the same keys.
type Config struct {
	URI            string
	Seed           string        // from which the master secrets are derived
	Period, Offset uint32        // of user keys, in seconds
	TextUID        bool          // see mikey.Domain
	Transport      *TransportKey // nil for keys that are not wrapped
}

// KMS holds the master secrets. It is safe for concurrent use, and remembers
// the keys that it has issued, so keep one for a whole run.
type KMS struct {
	Domain *mikey.Domain

	signing    *eccsi.Master
	encryption *sakke.Master
	transport  *TransportKey
	issued     cache[issue, *mikey.User]
}

type issue struct {
	uri    string
	period uint64
}

// New derives a KMS.
func New(c Config) (*KMS, error) {
	switch {
	case c.URI == "":
		return nil, errors.New("the KMS has no URI")
	case c.Seed == "":
		return nil, errors.New("the KMS has no seed")
	case c.Period == 0:
		return nil, errors.New("the KMS's key period is 0 seconds")
	}
	const signingSize, encryptionSize = 48, 144 // each 128 bits more than its group's order
	secrets, err := hkdf.Key(sha256.New, []byte(c.Seed), nil, "KMS master secrets", signingSize+encryptionSize)
	if err != nil {
		return nil, err
	}
	k := &KMS{transport: c.Transport}
	if k.signing, err = eccsi.NewMaster(secrets[:signingSize]); err != nil {
		return nil, err
	}
	if k.encryption, err = sakke.NewMaster(secrets[signingSize:]); err != nil {
		return nil, err
	}
	k.Domain = &mikey.Domain{
		KMS: c.URI, Period: c.Period, Offset: c.Offset, TextUID: c.TextUID,
		Signing: k.signing.Public, Encryption: k.encryption.Public,
	}
	return k, nil
}

// User returns the key set of uri for the key period that holds t.
func (k *KMS) User(uri string, t time.Time) (*mikey.User, error) {
	period := k.Domain.PeriodAt(t)
	return k.issued.get(issue{uri, period}, func() (*mikey.User, error) {
		id := k.Domain.Identifier(uri, period)
		receiver, err := k.encryption.Issue(id)
		if err != nil {
			return nil, err
		}
		return &mikey.User{Domain: k.Domain, URI: uri, Period: period, Signer: k.signing.Issue(id), Receiver: receiver}, nil
	})
}

// maxCached bounds memory: a key that has been used holds about 400 kB of tables.
const maxCached = 64

// cache remembers what is slow to make, and starts afresh when it is full.
type cache[K comparable, V any] struct {
	mutex  sync.Mutex
	values map[K]V
}

func (c *cache[K, V]) get(key K, create func() (V, error)) (V, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if value, ok := c.values[key]; ok {
		return value, nil
	}
	value, err := create()
	if err != nil {
		return value, err
	}
	if c.values == nil || len(c.values) == maxCached {
		c.values = map[K]V{}
	}
	c.values[key] = value
	return value, nil
}
