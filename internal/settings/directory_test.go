package settings_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func loadDirectory(t *testing.T, text string) (*settings.PIXIT, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "net.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return settings.Load(settings.Sources{Files: []string{path}})
}

func TestEachUserHasSettingsOfItsOwn(t *testing.T) {
	p, err := loadDirectory(t, `
ss_users:
  - sip:user-a@mcptt.example.test
  - id: sip:medic@mcptt.example.test
    k: 00112233445566778899aabbccddeeff
    password: hunter2hunter2
    priority: 9
ss_groups:
  - {id: "sip:fire@mcptt.example.test", members: [medic], includes: coast}
  - {id: "sip:coast@partner.example.test", partner: lists}
`)
	if err != nil {
		t.Fatal(err)
	}
	a, medic := p.As(p.Users()[0]), p.As(p.Users()[1])
	if a.PublicID != p.PublicID || a.K != p.K || a.OPc != p.OPc {
		t.Error("user A lost its own items")
	}
	if medic.PublicID != "sip:medic@ims.example.test" || medic.ClientID != medic.PublicID || medic.IMPI != "medic@ims.example.test" ||
		medic.SignIn.User != "medic" || medic.Password != "hunter2hunter2" || medic.K[1] != 0x11 || medic.OPc == p.OPc || p.Users()[1].Priority != 9 {
		t.Errorf("the second user is\n%v", medic)
	}
	fire, coast := p.Groups()[0], p.Groups()[1]
	if !slices.Equal(fire.Members, []string{medic.UserA}) || !slices.Equal(fire.Includes, []string{coast.ID}) || len(coast.Members) != 2 {
		t.Errorf("the groups are %+v", p.Groups())
	}
	if shown := fmt.Sprintf("%v %+v", p, p.Users()); strings.Contains(shown, "hunter2") || strings.Contains(shown, "00112233") {
		t.Errorf("a secret is shown:\n%s", shown)
	}
	if again, err := loadDirectory(t, p.Show()); err != nil || len(again.Users()) != 2 || again.Groups()[0].Includes[0] != coast.ID {
		t.Errorf("what is shown does not load: %v", err)
	}
}

func TestAFaultyEntryIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"ss_users:\n- sip:a@x\n- id: sip:b@x\n  k: 12":       "net.yaml:3: ss_users: entry 2: k: want 32 hex digits",
		"ss_users:\n- id: sip:a@x\n  pasword: secret":        `unknown key "pasword"`,
		"ss_users:\n- priority: 1":                           "entry 1: has no id",
		"ss_users:\n  id: sip:a@x":                           `each of which starts with "- id:"`,
		"ss_users: [\"sip:a@x\", \"sip:a@y\"]":               "another user has the identity a@ims.example.test",
		"ss_users: [{id: \"sip:a@x\", priority: 300}]":       "priority: want a whole number from 0 to 255",
		"ss_groups: [{id: \"sip:g@x\", members: [nobody]}]":  `members: "nobody" is not one of sip:user-a@`,
		"ss_groups: [{id: \"sip:g@x\", includes: [nobody]}]": "no group has the key partner",
		"ss_groups: sip:g@x, sip:g@X":                        "is in the list already",
	} {
		if _, err := loadDirectory(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
