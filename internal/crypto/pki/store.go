// Package pki is the simulator's certificates and keys: a test CA that is kept
// between runs, or a lab's own certificate, and the TLS configuration of every
// port that speaks TLS.
package pki

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// keep returns the file of that name in ss_ca_folder, which create fills the
// first time. Of several runs that start together, all get the same content.
func keep(p *settings.PIXIT, name string, create func() ([]byte, error)) (content []byte, path string, err error) {
	folder := p.TLS.Folder
	switch folder {
	case settings.NoFolder:
		content, err = create()
		return content, name, err
	case settings.UserFolder:
		if folder, err = os.UserConfigDir(); err != nil {
			return nil, "", fmt.Errorf("ss_ca_folder: %w; name a folder", err)
		}
		folder = filepath.Join(folder, "mcptt-ss")
	}
	path = filepath.Join(folder, name)
	if _, err = os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		if content, err = create(); err == nil {
			err = writeOnce(path, content)
		}
	}
	if err == nil {
		content, err = textfile.Read(path)
	}
	if err != nil {
		return nil, "", fmt.Errorf("ss_ca_folder: %w", err)
	}
	return content, path, nil
}

// writeOnce makes a file that only its owner can read, whole or not at all,
// unless it is there by then.
func writeOnce(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	if err = os.Link(file.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(file.Name(), path) // the file system has no links
}

// TokenKey returns the key that signs tokens, which is kept like the CA.
func TokenKey(p *settings.PIXIT) (crypto.Signer, error) {
	content, path, err := keep(p, "token-key-"+string(p.SignIn.Algorithm)+".pem", func() ([]byte, error) {
		key, err := newKey(p.SignIn.Algorithm == settings.RS256)
		if err != nil {
			return nil, err
		}
		return encodeKey(key)
	})
	if err != nil {
		return nil, err
	}
	if block, _ := pem.Decode(content); block != nil {
		key, _ := x509.ParsePKCS8PrivateKey(block.Bytes)
		if signer, ok := key.(crypto.Signer); ok {
			return signer, nil
		}
	}
	return nil, fmt.Errorf("%s holds no PKCS #8 private key in PEM: restore it, or remove it to get a new one", path)
}

func newKey(useRSA bool) (crypto.Signer, error) {
	if useRSA {
		return rsa.GenerateKey(rand.Reader, 2048)
	}
	return ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
}

func encodeKey(key crypto.Signer) ([]byte, error) {
	der, err := x509.MarshalPKCS8PrivateKey(key)
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), err
}

func encodeCertificate(der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
}
