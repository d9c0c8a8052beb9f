package keying

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/textproto"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

type part struct {
	header textproto.MIMEHeader
	body   []byte
}

func (p part) mediaType() string {
	mediaType, _, _ := mime.ParseMediaType(p.header.Get("Content-Type"))
	return mediaType
}

// Protect returns a message for the client with its XML encrypted and signed,
// as the layers say. What another client has protected is first put in the clear.
func (c *Client) Protect(content stack.Content) stack.Content {
	current, _ := c.CSKs()
	if layers := c.service.pixit.Keys; len(content.Body) == 0 || current == nil || !layers.Encryption && !layers.Signatures {
		return content
	}
	headers, parts, err := split(content)
	if err == nil && !slices.ContainsFunc(parts, func(p part) bool { return keys.IsProtected(p.mediaType()) }) {
		return content
	}
	if err == nil {
		parts, err = c.protect(current, parts)
	}
	if err != nil {
		c.service.composer.Failed(fmt.Errorf("protecting a message: %w", err))
		return content
	}
	return join(headers, parts)
}

func (c *Client) protect(current *xmlsec.Key, parts []part) (_ []part, err error) {
	layers := c.service.pixit.Keys
	parts = slices.DeleteFunc(parts, func(p part) bool { return p.mediaType() == xmlsec.SignaturesType })
	var signed []xmlsec.Part
	for i := range parts {
		p := &parts[i]
		if !keys.IsProtected(p.mediaType()) {
			continue
		}
		if layers.Encryption {
			if p.body, err = current.Encrypt(c.service.inTheClear(p.body)); err != nil {
				return nil, err
			}
		}
		if layers.Signatures {
			if p.header.Get("Content-ID") == "" {
				p.header.Set("Content-ID", "<"+stack.NewToken()+"@mcptt-ss.invalid>")
			}
			signed = append(signed, xmlsec.Part{ID: p.header.Get("Content-ID"), Body: p.body})
		}
	}
	if signed != nil {
		parts = append(parts, part{textproto.MIMEHeader{"Content-Type": {xmlsec.SignaturesType}}, current.Sign(signed...)})
	}
	return parts, nil
}

// inTheClear decrypts a body that is passed on from a client, whose own message was checked as it came.
func (s *Service) inTheClear(body []byte) []byte {
	var all xmlsec.Keys
	for _, c := range s.clients {
		_, csks := c.CSKs()
		all = append(all, csks...)
	}
	if plain, err := all.Decrypt(body); err == nil {
		return plain
	}
	return body
}

// split returns the headers that do not describe the body, and the body's parts.
func split(content stack.Content) (headers []templates.Header, parts []part, err error) {
	whole := part{textproto.MIMEHeader{}, content.Body}
	for _, h := range content.Headers {
		if strings.HasPrefix(strings.ToLower(h.Name), "content-") {
			whole.header.Add(h.Name, h.Value)
		} else {
			headers = append(headers, h)
		}
	}
	_, parameters, _ := mime.ParseMediaType(whole.header.Get("Content-Type"))
	if parameters["boundary"] == "" {
		return headers, []part{whole}, nil
	}
	for reader := multipart.NewReader(bytes.NewReader(content.Body), parameters["boundary"]); ; {
		next, err := reader.NextRawPart()
		if errors.Is(err, io.EOF) {
			return headers, parts, nil
		} else if err != nil {
			return nil, nil, err
		}
		body, err := io.ReadAll(next)
		if err != nil {
			return nil, nil, err
		}
		parts = append(parts, part{next.Header, body})
	}
}

func join(headers []templates.Header, parts []part) stack.Content {
	rendered := make([]templates.Rendered, len(parts))
	for i, p := range parts {
		rendered[i].Body = p.body
		for _, name := range []string{"Content-Type", "Content-ID", "Content-Disposition", "Content-Transfer-Encoding"} {
			if value := p.header.Get(name); value != "" {
				rendered[i] = stack.With(rendered[i], name, value)
			}
		}
	}
	return templates.Join(headers, rendered)
}
