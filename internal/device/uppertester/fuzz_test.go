package uppertester

import (
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

func FuzzReply(f *testing.F) {
	f.Add([]byte(`{"result": "no", "detail": "the screen is \u001b[2J blank"}`))
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		reply := parseReply(data, "the driver")
		if !slices.Contains([]Result{OK, No, Unsupported, Error}, reply.Result) || textfile.Safe(reply.Detail) != reply.Detail {
			t.Fatalf("got %+v", reply)
		}
	})
}
