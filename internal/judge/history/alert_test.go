package history_test

import (
	"strings"
	"testing"
	"time"
)

// info is an MCPTT-Info about a group, with an indicator for each name=value.
func info(group, indicators string) string {
	params := "<session-type>prearranged</session-type><mcptt-request-uri><mcpttURI>sip:g" + group + "@x.test</mcpttURI></mcptt-request-uri>"
	for indicator := range strings.FieldsSeq(indicators) {
		name, value, _ := strings.Cut(indicator, "=")
		params += "<" + name + "><mcpttBoolean>" + value + "</mcpttBoolean></" + name + ">"
	}
	return xmlBody("mcptt-info", "mcpttinfo", "mcpttInfo", "<mcptt-Params>"+params+"</mcptt-Params>")
}

func TestACallFailsForASecondAlertOnlyWhileTheFirstMustBeUp(t *testing.T) {
	const fails = "fail body/mcptt-info/alert-ind"
	raise := func(k *talk) func(int) { return k.ask(true, "MESSAGE", info("", "alert-ind=true")) }
	told := func(k *talk, indicators string) { k.ask(false, "MESSAGE", info("", indicators))(200) }
	up := func(k *talk) { raise(k)(200); told(k, "alert-ind=true alert-ind-rcvd=true") }
	cancel := func(k *talk) { up(k); k.ask(true, "MESSAGE", info("", "alert-ind=false"))(200) }
	call := func(k *talk) { k.ask(true, "INVITE", info("", "emergency-ind=true alert-ind=true"))(486) }
	for name, c := range map[string]struct {
		then func(*talk)
		want string
	}{
		"MEA 2":                    {func(k *talk) { answer := raise(k); call(k); answer(200) }, fails},
		"MEA 3":                    {func(k *talk) { up(k); call(k) }, fails},
		"MEA 4":                    {func(k *talk) { cancel(k); call(k) }, fails},
		"refused":                  {func(k *talk) { raise(k)(403); call(k) }, ""},
		"the refusal was lost":     {func(k *talk) { raise(k); call(k) }, ""},
		"the refusal is repeated":  {func(k *talk) { answer := raise(k); call(k); answer(403) }, ""},
		"cancelled":                {func(k *talk) { cancel(k); told(k, "alert-ind=false alert-ind-rcvd=true"); call(k) }, ""},
		"the receipt was lost":     {func(k *talk) { cancel(k); k.ask(false, "MESSAGE", unseen)(200); call(k) }, ""},
		"cancelled by another":     {func(k *talk) { up(k); told(k, "alert-ind=false"); call(k) }, ""},
		"a restart":                {func(k *talk) { up(k); k.ask(true, "REGISTER", "")(200); call(k) }, ""},
		"much later":               {func(k *talk) { up(k); k.now += time.Minute; call(k) }, ""},
		"another group":            {func(k *talk) { up(k); k.ask(true, "INVITE", info("2", "emergency-ind=true alert-ind=true"))(486) }, ""},
		"the user ends the crisis": {func(k *talk) { up(k); k.ask(true, "INVITE", info("", ""))(486) }, ""},
		"the alert is repeated":    {func(k *talk) { up(k); up(k) }, ""},
		"calls alone":              {func(k *talk) { call(k); call(k) }, ""},
	} {
		k := newTalk(t)
		c.then(k)
		for _, missing := range k.End(start.Add(k.now)) {
			k.found = append(k.found, string(missing.Finding.Severity)+" "+missing.Finding.Path)
		}
		if strings.Join(k.found, ", ") != c.want {
			t.Errorf("%s: got %q, want %q", name, k.found, c.want)
		}
	}
}
