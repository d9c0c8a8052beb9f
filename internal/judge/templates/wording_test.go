package templates_test

import (
	"strings"
	"testing"

	control "github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

func TestAMissingFloorFieldListsThoseThatAreThere(t *testing.T) {
	for request, want := range map[string]string{
		"\x80\xcc\x00\x02\x00\x00\x00\x01MCPT":                 "(the message has no fields)",
		"\x80\xcc\x00\x03\x00\x00\x00\x01MCPT\x00\x02\x03\x00": "(found: Floor-Priority)",
	} {
		found := match(t, builtIn(t), control.Scan([]byte(request))[0], "5.5.6.2-1", live(t)).Findings
		if len(found) != 1 || !strings.HasSuffix(found[0].Got, want) {
			t.Errorf("got %+v, want %s", found, want)
		}
	}
}
