//go:build interop

package interop

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// The wanted lines are those of TS 24.379 14.2.2.2 step 7. The cancellation has no SDP.
func TestWiresharkReadsABearerAnnouncement(t *testing.T) {
	for subchannel, addresses := range map[string]string{
		"239.1.2.3:5200":  "239.1.2.3,0.0.0.0,0.0.0.0,0.0.0.0",
		"[ff3e::42]:5200": "ff3e::42,mbms.invalid,mbms.invalid,mbms.invalid",
	} {
		run := clitest.Run(t, append(clitest.Set("ss_mbms_general_purpose="+subchannel), "mbms.cancel")...)
		got := dissected(t, filepath.Join(run.Dir, run.Cases[0].Capture),
			`sdp && !_ws.malformed && mime_multipart.header.content-disposition == "render" && sdp.media_attr == "rtcp-mux" && sdp.media_attr == "rtcp:9"`,
			"sdp.media.media", "sdp.media.port", "sdp.connection_info.address")
		if want := []string{"application,audio,audio,application 5200,9,9,9 " + addresses}; run.Status != 0 || !slices.Equal(got, want) {
			t.Errorf("got %q, want %q:\n%s", got, want, run.Output)
		}
	}
}
