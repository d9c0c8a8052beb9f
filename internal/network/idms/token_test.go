package idms

import (
	"encoding/json"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

func TestTokenLastsItsLifetimeAcrossRuns(t *testing.T) {
	settings, err := settings.Load(settings.Sources{Reference: true, Sets: []string{"pc_sign_in=true", "ss_ca_folder=" + t.TempDir()}})
	if err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		run := func() *Provider {
			p, err := New(settings, compose.Composer{Failed: func(err error) { t.Error(err) }})
			if err != nil {
				t.Fatal(err)
			}
			return p
		}
		var issued tokenResponse
		if err := json.Unmarshal(run().grant(settings, "client", Service[0], Service[0], "", nil).Body, &issued); err != nil {
			t.Fatal(err)
		}
		m := &field.Message{Node: &field.Node{}}
		m.Add("token", issued.Access, field.Text, field.Span{})

		time.Sleep(time.Duration(issued.ExpiresIn)*time.Second - time.Millisecond)
		later := run()
		if refusal := later.Check(m, "token", Service); refusal != nil {
			t.Errorf("refused within expires_in: %v", refusal)
		}
		time.Sleep(time.Second)
		if refusal := run().Check(m, "token", Service); refusal == nil || refusal.Findings[0].Severity != verdict.Warning {
			t.Errorf("expired, want a refusal and a warning: %v", refusal)
		}
	})
}
