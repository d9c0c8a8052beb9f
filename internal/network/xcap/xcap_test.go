package xcap

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func newStore(t *testing.T, sets ...string) *Store {
	t.Helper()
	p, err := settings.Load(settings.Sources{Reference: true, Sets: sets})
	set, badSet := templates.Load("")
	if err != nil || badSet != nil {
		t.Fatal(err, badSet)
	}
	return New(p, compose.Composer{Templates: set, PIXIT: p, Failed: func(err error) { t.Error(err) }})
}

func (s *Store) notification(told map[string]string, resources ...string) *etree.Element {
	values := compose.Values{}
	s.Diff(s.pixit.UserA, resources, values)
	return parse(s.Complete(s.composer.Content("send-xcap-diff", values).Body, resources, told)).Root()
}

func TestAChangeNamesThePreviousTag(t *testing.T) {
	s, told := newStore(t), map[string]string{}
	const selector = "org.3gpp.mcptt.service-config/global/service-config.xml"
	first := s.notification(told, selector, Root+selector).ChildElements()
	if len(first) != 1 || first[0].SelectAttr("previous-etag") != nil {
		t.Fatalf("the first notification has %+v", first)
	}
	if same := s.notification(told, selector).ChildElements(); len(same) > 0 {
		t.Errorf("without a change: %+v", same[0])
	}
	s.Reissue()
	now, _ := s.find(selector)
	changed := s.notification(told, selector).SelectElement("document")
	if changed.SelectAttrValue("previous-etag", "") != first[0].SelectAttrValue("new-etag", "?") || changed.SelectAttrValue("new-etag", "") != now.ETag {
		t.Errorf("%v, and then %v", first[0].Attr, changed.Attr)
	}
}

func TestACollectionStandsForItsDocuments(t *testing.T) {
	s := newStore(t)
	for collection, count := range map[string]int{
		Root: 7, string(Group) + "/": 3, string(Group) + "/global/byGroupID/": 3, string(ServiceConfiguration) + "/": 1,
		string(UserProfile) + "/users/": 1, string(UserProfile) + "/users/" + strings.ReplaceAll(s.pixit.UserA, "@", "%40") + "/": 1,
		string(UEConfiguration) + "/users/" + s.pixit.UserA + "/urn:uuid:1/": 1,
		string(UserProfile) + "/users/sip:other@example.test/":               0, string(Group) + "/users/": 0, "other/": 0,
	} {
		documents := s.notification(map[string]string{}, collection).ChildElements()
		if len(documents) != count || slices.ContainsFunc(documents, func(d *etree.Element) bool {
			return !strings.HasPrefix(d.SelectAttrValue("sel", ""), Relative(collection))
		}) {
			t.Errorf("%s has %+v, want %d documents in it", collection, documents, count)
		}
	}
}

func TestANodeIsNotifiedWithItsContent(t *testing.T) {
	s, told := newStore(t), map[string]string{}
	profile := string(UserProfile) + "/users/" + s.pixit.UserA + "/p.xml/~~/mcptt-user-profile/"
	right := profile + "p:ruleset/p:rule/p:actions/allow-activate-emergency-alert?xmlns(p=urn:ietf:params:xml:ns:common-policy)"
	group := profile + "OnNetwork/MCPTTGroupInfo/entry%5B3%5D"
	resources := []string{right, profile + "@user-profile-index", profile + "OffNetwork", group}
	first := s.notification(told, resources...).ChildElements()
	if len(first) != 3 || first[0].SelectAttrValue("sel", "") != right || first[1].Tag != "attribute" || first[1].Text() != "1" {
		t.Fatalf("got %+v", first)
	}
	if content := first[0].ChildElements()[0]; content.Text() != "true" || content.NamespaceURI() != "urn:3gpp:mcptt:user-profile:1.0" {
		t.Errorf("got %+v", content)
	}
	s.Withdrawn = Alerts
	s.Hold([]*settings.PIXIT{newStore(t, "ss_groups=sip:only@example.test").pixit})
	s.Reconfigure(s.users[0])
	second := s.notification(told, resources...).ChildElements()
	if second[0].ChildElements()[0].Text() != "false" || second[2].SelectAttrValue("exists", "") != "false" {
		t.Errorf("got %+v and %+v", second[0], second[2])
	}
}

// children gives, for each element of the five documents that has any, the
// children that the Release 19 schemas of TS 24.484 and TS 24.481 allow, among those
// that we might send. A name stands for that child, and @name for an attribute that is required.
var children = map[string]string{
	"mcptt-UE-initial-configuration": "@domain (mcptt-UE-id |name |Default-user-profile |on-network |off-network |anyExt )*",
	"mcptt-UE-initial-configuration/on-network": "Timers HPLMN App-Server-Info GMS-URI group-creation-XUI GMS-XCAP-root-URI CMS-XCAP-root-URI " +
		"integrity-protection-enabled confidentiality-protection-enabled (anyExt )?",
	"mcptt-UE-id":            "(Instance-ID-URN )*",
	"Timers":                 "T100 T101 T103 T104 T132 ",
	"HPLMN":                  "@PLMN service (VPLMN )*",
	"HPLMN/service":          "MCPTT-to-con-ref MC-common-core-to-con-ref MC-ID-to-con-ref ",
	"App-Server-Info":        "idms-auth-endpoint idms-token-endpoint http-proxy gms cms kms tls-tunnel-auth-method ",
	"tls-tunnel-auth-method": "mutual-authentication (x509 )?(key )?",
	"anyExt":                 ".*",
	"MCPTT-Service-Details":  "IPv6-Required Server-URI ",

	"mcptt-UE-configuration":            "@domain (mcptt-UE-id |name )*common on-network ",
	"mcptt-UE-configuration/on-network": "IPv6Preferred Relay-Service (Relayed-MCPTT-Group )*",
	"common":                            "private-call MCPTT-Group-Call ",
	"private-call":                      "Max-Simul-Call-N10 ",
	"MCPTT-Group-Call":                  "Max-Simul-Call-N4 Max-Simul-Trans-N5 Prioritized-MCPTT-Group ",
	"Prioritized-MCPTT-Group":           "(MCPTT-Group-Priority )+",
	"MCPTT-Group-Priority":              "MCPTT-Group-ID group-priority-hierarchy ",

	"mcptt-user-profile":    "@XUI-URI @user-profile-index (Name |Status |ProfileName |Pre-selected-indication |Common |OnNetwork |OffNetwork |anyExt |cp:ruleset )+",
	"Common":                "(UserAlias |MCPTTUserID |PrivateCall |MCPTT-group-call |MissionCriticalOrganization |ParticipantType |anyExt )+",
	"UserAlias":             "(alias-entry )*",
	"MCPTTUserID":           uriEntry,
	"PrivateCall":           "PrivateCallList (EmergencyCall )?",
	"PrivateCallList":       "(PrivateCallURI )+",
	"PrivateCallURI":        uriEntry,
	"EmergencyCall":         "MCPTTGroupInitiation |MCPTTPrivateRecipient ",
	"MCPTTPrivateRecipient": "entry ProSeUserID-entry ",
	"ProSeUserID-entry":     "(DiscoveryGroupID )?User-Info-ID ",
	"MCPTT-group-call":      "(MaxSimultaneousCallsN6 |EmergencyCall |ImminentPerilCall |EmergencyAlert |Priority |anyExt )*",
	"ImminentPerilCall":     "MCPTTGroupInitiation ",
	"MCPTTGroupInitiation":  "entry ",
	"EmergencyAlert":        "entry ",
	"PrivateEmergencyAlert": "entry ",
	"OnNetwork":             "(MCPTTGroupInfo |MaxAffiliationsN2 |MaxSimultaneousTransmissionsN7 |ImplicitAffiliations |PrivateEmergencyAlert |anyExt )*",
	"MCPTTGroupInfo":        "(entry )*",
	"entry":                 uriEntry,
	"cp:ruleset":            "(cp:rule )*",
	"cp:rule":               "@id (cp:conditions )?(cp:actions )?",
	"cp:conditions":         "(is-list-member )+",
	"cp:actions":            `([-:\w]*allow-\S+ |join-handling |anyExt )*`,

	"service-configuration-info":   "(service-configuration-params )?",
	"service-configuration-params": "@domain (on-network )*",
	"service-configuration-params/on-network": "(transmit-time )?fc-timers-counters (signalling-protection )?" +
		"emergency-resource-priority imminent-peril-resource-priority normal-resource-priority (anyExt )?",
	"transmit-time": "(time-limit )?(time-warning )?",
	"fc-timers-counters": "T1-end-of-rtp-media T3-stop-talking-grace T7-floor-idle T8-floor-revoke T11-end-of-RTP-dual T12-stop-talking-dual " +
		"T15-conversation T16-map-group-to-bearer T17-unmap-group-to-bearer T20-floor-granted T55-connect T56-disconnect " +
		"C7-floor-idle C17-unmap-group-to-bearer C20-floor-granted C55-connect C56-disconnect ",
	"signalling-protection":            "(confidentiality-protection )?(integrity-protection )?",
	"emergency-resource-priority":      rValue,
	"imminent-peril-resource-priority": rValue,
	"normal-resource-priority":         rValue,

	"group":                  "(list-service )+",
	"list-service":           `@uri (display-name )?(list )?(\w+:\S+ )*`,
	"list":                   "(entry )*",
	"list/entry":             `@uri (mcpttgi:\S+ )*`,
	"oxe:supported-services": "(oxe:service )+",
	"oxe:service":            "(oxe:group-media )?",
	"oxe:group-media":        "(mcpttgi:mcptt-speech )+",
}

const uriEntry, rValue = "uri-entry (display-name )?(anyExt )?", "resource-priority-namespace resource-priority-priority "

// texts gives the form of the values that are not free text, by the element's name.
var texts = map[string]string{
	`T1\d\d|.*N\d+|C\d+-.*|Priority|.*(user|group)-priority(-hierarchy)?`: `\d|[1-9]\d|1\d\d`,
	`T\d+-.*|time-limit`: `PT\d+(\.\d+)?S`,
	`.*allow-.*|.*-enabled|.*ity-protection|.*:protect-.*|.*-invite-members|join-handling|Status|IPv6.*|Relay-Service|mutual-authentication`: "true|false",
	`User-Info-ID`: `([0-9A-F]{2})+`,
}

func matches(pattern, text string) bool {
	return regexp.MustCompile("^(?:" + pattern + ")$").MatchString(text)
}

func checkElement(t *testing.T, e *etree.Element) {
	t.Helper()
	model, known := children[e.Parent().FullTag()+"/"+e.FullTag()]
	if !known {
		model = children[e.FullTag()]
	}
	got := ""
	for word := range strings.FieldsSeq(model) {
		if word[0] == '@' && e.SelectAttr(word[1:]) != nil {
			got += word + " "
		}
	}
	for _, child := range e.ChildElements() {
		got += child.FullTag() + " "
		checkElement(t, child)
	}
	if !matches(model, got) {
		t.Errorf("%s has %q, want %q", e.GetPath(), got, model)
	}
	for name, form := range texts {
		if matches(name, e.FullTag()) && !matches(form, e.Text()) {
			t.Errorf("%s is %q, want %s", e.GetPath(), e.Text(), form)
		}
	}
}

func TestTheDocumentsKeepToTheirSchemas(t *testing.T) {
	for _, document := range newStore(t).All() {
		checkElement(t, parse(document.Body).Root())
	}
}

func TestAUserWithoutGroupsHasValidDocuments(t *testing.T) {
	s := newStore(t)
	loner := new(*s.pixit)
	loner.UserA = "sip:loner@example.test"
	s.Hold([]*settings.PIXIT{loner})
	checkElement(t, parse(s.of(loner).ueConfiguration("urn:uuid:1").Body).Root())
	checkElement(t, parse(s.of(loner).userProfile().Body).Root())
}
