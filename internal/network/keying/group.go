package keying

import (
	"encoding/hex"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// GMK returns the key of a group, which lasts for the run.
func (s *Service) GMK(group string) mikey.Key {
	for known, gmk := range s.groups {
		if sipuri.Equal(known, group) {
			return gmk
		}
	}
	gmk := mikey.NewKey(mikey.GMK)
	gmk.Parameters = &mikey.Parameters{Groups: []string{group}}
	s.groups[group] = gmk
	return gmk
}

// groupKey returns the ID and the I_MESSAGE, in hexadecimal, of the group that a
// decoded selector names. groups are those that the client may have the keys of.
func (c *Client) groupKey(selector string, groups []string) (group, id, message string) {
	s := c.service
	_, named, _ := strings.Cut(selector, string(xcap.GroupKeys)+"/global/byGroupID/")
	named, _, _ = strings.Cut(named, xcap.NodeSeparator)
	for _, group := range groups {
		if !sipuri.Equal(group, named) {
			continue
		}
		if gms, err := s.domain.User(s.pixit.Documents.GMSURI, time.Now()); err == nil && (c.groupKeys == nil || gms.Period != c.groupPeriod) {
			c.groupKeys, c.groupPeriod = map[string][]byte{}, gms.Period
		}
		gmk := s.GMK(group)
		if c.groupKeys[group] == nil {
			if sent := s.send(gmk, s.pixit.Documents.GMSURI, c.user); sent != nil {
				c.groupKeys[group] = sent
			}
		}
		return group, gmk.ID.String(), hex.EncodeToString(c.groupKeys[group])
	}
	return "", "", ""
}

// DescribeGroupKeys adds to the values of an xcap-diff document the keys that a
// subscription lists: an element with its content, or a document with its tag.
func (c *Client) DescribeGroupKeys(resources, groups []string, values compose.Values) {
	var all []string
	for _, group := range groups {
		all = append(all, string(xcap.GroupKeys)+"/global/byGroupID/"+url.PathEscape(group))
	}
	for _, selector := range xcap.Expand(slices.DeleteFunc(slices.Clone(resources), func(r string) bool { return !xcap.GroupKeys.Names(r) }), all) {
		decoded, _ := url.PathUnescape(selector)
		switch group, id, message := c.groupKey(decoded, groups); {
		case group == "":
		case strings.Contains(decoded, xcap.NodeSeparator):
			values["key-selector"] = append(values["key-selector"], selector)
			values["key-id"], values["key"] = append(values["key-id"], id), append(values["key"], message)
		default:
			values["selector"], values["etag"] = append(values["selector"], selector), append(values["etag"], id)
		}
	}
}

// ServeGroupKeys answers an XCAP request for a group's key document (TS 24.481 7.7).
func (c *Client) ServeGroupKeys(r *web.Request, groups []string) web.Response {
	group, id, message := c.groupKey(r.Path(), groups)
	switch {
	case r.Text("Method") != http.MethodGet:
		return web.Plain(http.StatusMethodNotAllowed).With("Allow", http.MethodGet)
	case group == "":
		return web.Plain(http.StatusNotFound)
	}
	template := "document-group-keys"
	if strings.Contains(r.Path(), xcap.NodeSeparator) {
		template = "document-group-keys-element"
	}
	content := c.service.composer.Content(template, compose.Values{}.Set("group", group).Set("key-id", id).Set("key", message))
	return web.Response{Status: http.StatusOK, Rendered: content}.With("ETag", `"`+id+`"`).With("Cache-Control", "no-cache")
}
