package refclient

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const (
	noAuthorisation faultName = "no-authorisation"
	staleAnswerMode faultName = "stale-answer-mode"
)

const otherServices habitName = "other-services"

// settingsProcedure is service authorisation and the publication of service
// settings (TS 24.379 7.2).
func settingsProcedure() procedure {
	return join(publicationProcedure(), procedure{
		actions: []action{
			{name: uppertester.ChangeSettings, check: checkSettings, run: (*device).changeSettings},
			{name: uppertester.LogOff, run: (*device).logOff},
		},
		faults: map[faultName]string{
			noAuthorisation: "the client never asks for service authorisation (TS 24.379 7.2.1, 7.2.2)",
			staleAnswerMode: "the settings always say automatic, whatever the user chose (TS 24.379 7.2.3)",
		},
		habits: map[habitName]habit{
			otherServices: {"the client publishes its settings for MCData and MCVideo before those for MCPTT", "TS 24.282 7.2.2, TS 24.281 7.2.2"},
		},
	})
}

// accessToken stands in for the token when the client does not sign in.
const accessToken = "reference-client-access-token"

type serviceSettings struct {
	publication
	answerMode string // "" until the user chooses one
}

func (d *device) authorisesByRegister() bool {
	return d.pixit.RefAuthorise == settings.ByRegister && !d.has(noAuthorisation)
}

func (d *device) authorisationInfo() info {
	return info{wrappedString("mcptt-access-token", d.accessToken()), wrappedString("mcptt-client-id", d.clientID)}
}

// authorise follows an initial registration.
func (d *device) authorise() {
	if d.does(otherServices) {
		d.authoriseFor("mcdata")
		d.authoriseFor("mcvideo")
	}
	if !d.has(noAuthorisation) {
		d.settings.refresh.stop()
		d.settings.publication = publication{event: eventSettings, state: d.settingsParts}
		d.publish(&d.settings.publication)
	}
}

// authoriseFor asks for another mission critical service, and does without it if it is refused.
func (d *device) authoriseFor(service string) {
	m, _ := d.requestTo("sip:"+service+"@"+d.pixit.HomeDomain, "PUBLISH")
	m.set("P-Preferred-Service", strings.Replace(icsi, "mcptt", service, 1))
	m.add("Event", eventSettings)
	m.add("Expires", forever)
	user := info{wrappedString("mcptt-client-id", d.clientID)}.part()
	user.contentType, user.content = strings.Replace(typeInfo, "mcptt", service, 1), strings.ReplaceAll(user.content, "mcptt", service)
	m.setBody(user, d.pocSettings())
	d.request(m, func(*message) {}).background = true
}

// settingsParts has the access token whenever the server may not know the user.
func (d *device) settingsParts() []part {
	if d.settings.etag == "" && !d.authorisesByRegister() {
		return []part{d.authorisationInfo().part(), d.pocSettings()}
	}
	user := info{wrappedURI("mcptt-request-uri", d.pixit.UserA), wrappedString("mcptt-client-id", d.clientID)}
	return []part{user.part(), d.pocSettings()}
}

func checkSettings(params uppertester.Params) error {
	if mode := params.AnswerSetting; mode != "automatic" && mode != "manual" {
		return fmt.Errorf("%w: answer setting %q", errors.ErrUnsupported, mode)
	}
	return nil
}

func (d *device) needSettings() error {
	if d.settings.etag == "" {
		return cmp.Or(d.needRegistration(), errors.New("the user is not logged on"))
	}
	return nil
}

func (d *device) changeSettings(params uppertester.Params) error {
	if err := d.needSettings(); err != nil {
		return err
	}
	if !d.has(staleAnswerMode) {
		d.settings.answerMode = params.AnswerSetting
	}
	d.publish(&d.settings.publication)
	return nil
}

func (d *device) logOff(uppertester.Params) error {
	if err := d.needSettings(); err != nil {
		return err
	}
	d.unpublish(&d.settings.publication)
	return nil
}

func (d *device) pocSettings() part {
	return xmlPart(typePoCSettings, fmt.Sprintf(`<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings" xmlns:mcs="urn:3gpp:mcsSettings:1.0">
 <entity id="%s">
  <am-settings><answer-mode>%s</answer-mode></am-settings>
  <mcs:selected-user-profile-index><mcs:user-profile-index>1</mcs:user-profile-index></mcs:selected-user-profile-index>
 </entity>
</poc-settings>`, escape(d.clientID), cmp.Or(d.settings.answerMode, "automatic")))
}
