package refclient

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

const (
	omitBearer          faultName = "omit-bearer"
	bypassProxy         faultName = "bypass-proxy"
	omitDocumentAccept  faultName = "omit-xcap-diff-accept"
	noServiceConfig     faultName = "no-service-configuration"
	noGroupDocument     faultName = "no-group-document"
	ignoreChange        faultName = "ignore-document-change"
	ignoreServedRValues faultName = "ignore-served-priority"
)

const (
	groupWithoutMembers habitName = "group-without-members"
	followFolders       habitName = "follow-folders"
	slowFetch           habitName = "slow-fetch"
)

// documentsProcedure follows the configuration and group documents
// (TS 24.484 6.3.13, TS 24.481 6.3.13).
func documentsProcedure() procedure {
	return procedure{
		handlers: []handler{{method: "NOTIFY", serve: (*device).documentsNotified, accepts: func(tx *serverTx) bool {
			return tx.request.get("Event") == documentsEvent
		}}},
		faults: map[faultName]string{
			omitBearer:          "XCAP requests have no access token (TS 24.482 A.2.2)",
			bypassProxy:         "XCAP requests do not go through the HTTP proxy (TS 33.180 6.1.1)",
			omitDocumentAccept:  "the SUBSCRIBE to documents has no Accept (TS 36.579-1 Table 5.5.2.14-1)",
			noServiceConfig:     "the client never fetches the service configuration (TS 24.484 4.2.2)",
			noGroupDocument:     "the client never subscribes to its group's document (TS 24.481 6.3.13.2.1)",
			ignoreChange:        "a document that has changed is not fetched again (TS 24.484 4.2.2)",
			ignoreServedRValues: "Resource-Priority does not follow the service configuration (TS 24.379 6.2.8.1.15)",
		},
		habits: map[habitName]habit{
			groupWithoutMembers: {"fetches a group's document without its members, by POST", "TS 24.481 6.3.16; OpenMCX"},
			followFolders:       {"subscribes to the folders of its configuration, not to each document", "RFC 5875 4.4"},
			slowFetch:           {"the client takes a moment to fetch a document that it is told of", "RFC 5875 4.8"},
		},
	}
}

const (
	documentsEvent = "xcap-diff"
	typeXCAPDiff   = "application/xcap-diff+xml"
	serviceConfig  = "org.3gpp.mcptt.service-config/global/service-config.xml"
	profileTree    = "org.3gpp.mcptt.user-profile/users/"
	groupsTree     = "org.openmobilealliance.groups/global/byGroupID/"
)

// documents holds the entity tag of each stored document, by its selector.
type documents map[string]string

func (d *device) followDocuments() {
	if d.documents == nil {
		d.documents = documents{}
	}
	if user := url.PathEscape(d.pixit.UserA); d.pixit.Documents.Configuration && d.does(followFolders) {
		d.subscribeToDocuments(d.pixit.Documents.CMSURI, "org.3gpp.mcptt.ue-config/users/"+user+"/", profileTree+user+"/", "org.3gpp.mcptt.service-config/")
	} else if d.pixit.Documents.Configuration {
		d.subscribeToDocuments(d.pixit.Documents.CMSURI, "org.3gpp.mcptt.ue-config/users/"+user+"/"+d.clientID,
			profileTree+user+"/mcptt-user-profile-1.xml", serviceConfig)
	}
	if d.pixit.Documents.Groups && !d.has(noGroupDocument) {
		d.subscribeToDocuments(d.startUp.servers.GMS, groupsTree+url.PathEscape(d.pixit.GroupA))
	}
	d.followGroupKeys()
}

func (d *device) subscribeToDocuments(server string, selectors ...string) {
	if d.power.leaving || !d.registration.active {
		return
	}
	var entries strings.Builder
	for _, selector := range selectors {
		fmt.Fprintf(&entries, "  <entry uri=\"%s\"/>\n", escape(selector))
	}
	m, dlg := d.requestTo(server, "SUBSCRIBE")
	d.describeDocumentSubscription(m)
	m.setBody(info{wrappedString("mcptt-access-token", d.accessToken())}.part(), xmlPart(typeResourceLists,
		"<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\">\n <list>\n"+entries.String()+" </list>\n</resource-lists>"))
	d.keepDocumentSubscription(m, dlg)
}

func (d *device) describeDocumentSubscription(m *message) {
	m.add("Contact", d.contact())
	m.add("Event", documentsEvent)
	m.add("Expires", forever)
	if !d.has(omitDocumentAccept) {
		m.add("Accept", typeXCAPDiff)
	}
}

// keepDocumentSubscription sends a SUBSCRIBE, and refreshes it in time.
func (d *device) keepDocumentSubscription(m *message, dlg *dialog) {
	refresh := dlg.remoteTag != ""
	d.subscribe(dlg, m, func(response *message) {
		granted, _ := seconds(response.get("Expires"))
		if !response.succeeded() || granted == 0 {
			d.trouble = response.refusal("SUBSCRIBE")
			return
		}
		d.after(refreshDelay(granted), func() {
			next := d.newRequest(dlg, "SUBSCRIBE")
			d.describeDocumentSubscription(next)
			d.keepDocumentSubscription(next, dlg)
		})
	}).background = refresh
}

func (d *device) documentsNotified(tx *serverTx) {
	if d.documents == nil {
		d.respond(tx, tx.noSuchCall())
		return
	}
	d.respond(tx, tx.response(200, "OK"))
	var diff struct {
		Documents []struct {
			Selector string `xml:"sel,attr"`
			ETag     string `xml:"new-etag,attr"`
		} `xml:"urn:ietf:params:xml:ns:xcap-diff document"`
	}
	if err := xml.Unmarshal(tx.request.part(typeXCAPDiff), &diff); err != nil {
		d.trouble = fmt.Errorf("xcap-diff: %w", err)
	}
	d.takeGroupKeys(tx.request.part(typeXCAPDiff))
	for _, document := range diff.Documents {
		stored, known := d.documents[document.Selector]
		skipped := known && d.has(ignoreChange) || document.Selector == serviceConfig && d.has(noServiceConfig)
		if stored != `"`+document.ETag+`"` && !skipped {
			d.dawdle(slowFetch, func() { d.fetchDocument(document.Selector, true) })
		}
	}
}

func (d *device) fetchDocument(selector string, mayRenew bool) {
	root, header, shown := d.startUp.servers.CMSRoot, http.Header{}, d.accessToken()
	if mayRenew && d.tokenHasExpired() && !d.has(keepExpiredToken) {
		d.renewToken(shown, func() { d.fetchDocument(selector, false) })
		return
	}
	if strings.HasPrefix(selector, groupsTree) {
		root = d.startUp.servers.GMSRoot
	}
	if d.pixit.SignIn.On && !d.has(omitBearer) {
		header.Set("Authorization", "Bearer "+shown)
	}
	var body string
	if strings.HasPrefix(selector, groupsTree) && d.does(groupWithoutMembers) {
		header.Set("Content-Type", "application/vnd.3gpp.GMOP+xml")
		body = `<document xmlns="urn:3gpp:ns:mcpttGMOP:1.0"><request><get-excluding-memberlist/></request></document>`
	} else if stored := d.documents[selector]; stored != "" {
		header.Set("If-None-Match", stored)
	}
	d.fetchWith(d.web.proxied, strings.TrimSuffix(root, "/")+"/"+selector, body, header, func(response webResponse) {
		switch {
		case response.status == http.StatusOK:
			d.documents[selector] = response.header.Get("ETag")
			if selector == serviceConfig && !d.has(ignoreServedRValues) {
				d.readServiceConfiguration(response.body)
			} else if strings.HasPrefix(selector, profileTree) {
				d.readUserProfile(response.body)
			}
		case mayRenew && strings.Contains(response.header.Get("WWW-Authenticate"), "invalid_token"):
			d.renewToken(shown, func() { d.fetchDocument(selector, false) })
		case response.status != http.StatusNotModified:
			d.trouble = fmt.Errorf("%s: status %d", selector, response.status)
		}
	})
}

func (d *device) readUserProfile(document []byte) {
	var profile struct {
		Alerts bool `xml:"ruleset>rule>actions>allow-activate-emergency-alert"`
		Urgent bool `xml:"ruleset>rule>actions>allow-emergency-group-call"`
	}
	if err := xml.Unmarshal(document, &profile); err != nil {
		d.trouble = fmt.Errorf("the user profile: %w", err)
		return
	}
	d.alertsForbidden, d.urgentForbidden = !profile.Alerts, !profile.Urgent
}

type rValue struct {
	Namespace string `xml:"resource-priority-namespace"`
	Priority  string `xml:"resource-priority-priority"`
}

func (r rValue) String() string { return r.Namespace + "." + r.Priority }

// readServiceConfiguration replaces the r-values that the client was provisioned with.
func (d *device) readServiceConfiguration(document []byte) {
	var served struct {
		Emergency     rValue `xml:"service-configuration-params>on-network>emergency-resource-priority"`
		ImminentPeril rValue `xml:"service-configuration-params>on-network>imminent-peril-resource-priority"`
		Normal        rValue `xml:"service-configuration-params>on-network>normal-resource-priority"`
	}
	if err := xml.Unmarshal(document, &served); err != nil {
		d.trouble = fmt.Errorf("the service configuration: %w", err)
		return
	}
	p := &d.pixit.Priority
	p.Emergency, p.ImminentPeril, p.Normal = served.Emergency.String(), served.ImminentPeril.String(), served.Normal.String()
}
