package uppertester

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

const (
	// maxMessage bounds a request or a reply.
	maxMessage = 64 << 10
	// maxDetail bounds what is kept of a driver's own words.
	maxDetail = 1000
)

func broken(format string, args ...any) Reply {
	return Reply{Result: Error, Detail: fmt.Sprintf(format, args...)}
}

// unanswered is the reply when ctx ends before who has given one.
func unanswered(ctx context.Context, who string) Reply {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return broken("%s did not reply in time (see ut_timeout)", who)
	}
	return broken("%s was stopped before it replied", who)
}

// parseReply reads what a driver sent. Anything but a reply is the driver's
// fault, never the client's.
func parseReply(data []byte, who string) Reply {
	if len(data) > maxMessage {
		return broken("%s sent a reply of more than %d KiB", who, maxMessage>>10)
	}
	var reply Reply
	text, err := textfile.Decode(data)
	if err != nil || json.Unmarshal(text, &reply) != nil {
		return broken(`%s must reply with JSON such as {"result": "ok"}, but sent %s`, who, excerpt(data))
	}
	switch reply.Result {
	case OK, No, Unsupported, Error:
		return Reply{Result: reply.Result, Detail: textfile.Clip(reply.Detail, maxDetail)}
	}
	return broken(`%s must reply with the "result" ok, no, unsupported or error, but sent %s`, who, excerpt(text))
}

func excerpt(data []byte) string {
	if data = bytes.TrimSpace(data); len(data) == 0 {
		return "nothing"
	}
	return textfile.Clip(string(data), 200)
}
