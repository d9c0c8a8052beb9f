package mcptt

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// extensions are the option tags that a request may require.
var extensions = []string{
	"100rel", "answermode", "ice", "multiple-refer", "norefersub", "path", "pref", "privacy", "recipient-list-invite",
	"recipient-list-message", "recipient-list-subscribe", "resource-priority", "sec-agree", "tdialog", "timer",
}

// inspect makes the checks of any user agent server (RFC 3261 8.2).
func (s *Server) inspect(request *stack.Message, h handler) *Refusal {
	switch procedure := request.Class.Procedure; {
	case procedure == classify.Acknowledgement, procedure == classify.Cancellation, procedure == classify.Unknown, lostDialog(request, h):
		return nil
	}
	for _, check := range [...]func(*stack.Message) *Refusal{refuseOutOfTurn, refuseExtensions, refuseContent, s.refuseInterval} {
		if refusal := check(request); refusal != nil {
			return refusal
		}
	}
	return nil
}

func refuseOutOfTurn(request *stack.Message) *Refusal {
	switch {
	case request.Overtaken: // which a link may have done
		return &Refusal{Status: 500, Path: "CSeq", Expected: "no lower number than the dialog's last request had", Reference: "RFC 3261 12.2.2", Blameless: true}
	case request.Unmatched:
		return &Refusal{Status: 481, Path: "RAck", Expected: "the numbers of a reliable response that awaits its PRACK", Reference: "RFC 3262 3"}
	}
	return nil
}

// refuseExtensions speaks for the proxies too (RFC 3261 16.3).
func refuseExtensions(request *stack.Message) *Refusal {
	for _, header := range [...]string{"Proxy-Require", "Require"} {
		var unsupported []string
		for _, n := range request.Children {
			if n.Name == header && !n.Broken && !slices.Contains(extensions, strings.ToLower(n.Value)) {
				unsupported = append(unsupported, n.Value)
			}
		}
		if unsupported != nil {
			tags := strings.Join(unsupported, ", ")
			return &Refusal{
				Status: 420, Path: header, Expected: "only extensions that the simulator has", Reference: "RFC 3261 8.2.2.3", Blameless: true,
				got: tags, header: "Unsupported", value: tags,
			}
		}
	}
	return nil
}

func refuseContent(request *stack.Message) *Refusal {
	const encoding = "Content-Encoding"
	if !request.Has("body") {
		return refuseEmptyPublication(request)
	}
	for _, coding := range request.Children {
		switch {
		case coding.Name != encoding:
		case coding.Broken: // the scanner has said who is at fault
			return &Refusal{Status: 400, Path: encoding, Expected: "a body that can be decoded", Reference: "RFC 3261 8.2.3", Blameless: true, got: "one that cannot"}
		case !scan.Decodes(coding.Value):
			return &Refusal{
				Status: 415, Path: encoding, Expected: "a coding that the simulator has: " + scan.Codings, Reference: "RFC 3261 8.2.3", Blameless: true,
				got: coding.Value, header: "Accept-Encoding", value: scan.Codings,
			}
		}
	}
	return refuseOffer(request)
}

// refuseEmptyPublication leaves an unknown event package to its 489.
func refuseEmptyPublication(request *stack.Message) *Refusal {
	switch {
	case request.Method() != "PUBLISH", request.Has("SIP-If-Match"), eventPackages[event(request)].store == nil:
		return nil
	case request.Holds("Expires", "0"):
		return &Refusal{Status: 400, Path: "SIP-If-Match", Expected: "the entity tag of what is to be removed", Reference: "RFC 3903 4.5, 6"}
	}
	return &Refusal{Status: 400, Path: "body", Expected: "a body in a PUBLISH that has no SIP-If-Match", Reference: "RFC 3903 6"}
}

func refuseOffer(request *stack.Message) *Refusal {
	const path = "body/sdp/audio/rtpmap"
	switch request.Class.Procedure {
	case classify.Call, classify.PreEstablishment, classify.ReferredCall, classify.Reinvite, classify.Update:
	default:
		return nil
	}
	if media.Acceptable(request.First("body/sdp")) {
		return nil
	}
	return &Refusal{
		Status: 488, Path: path, Expected: "one channel of AMR-WB/16000, in a format without crc, robust-sorting or interleaving",
		Reference: "RFC 3264 6.1; RFC 4867 8.3.1", Blameless: request.Holds(path+"/encoding", "AMR-WB") || request.Dialog != nil, got: "no such format",
	}
}

// refuseInterval follows RFC 4028 9. A refresh may keep a shorter interval that a case has granted.
func (s *Server) refuseInterval(request *stack.Message) *Refusal {
	const header = "Session-Expires"
	if method := request.Method(); method != "INVITE" && method != "UPDATE" || !supportsTimer(request) {
		return nil
	}
	least := leastInterval
	if call := s.calls[request.Dialog]; call != nil && call.timer.interval > 0 {
		least = min(least, call.timer.interval)
	}
	if asked := request.First(header); asked == nil || asked.Broken || deltaSeconds(request, header) >= least {
		return nil
	}
	return &Refusal{
		Status: 422, Path: header, Expected: seconds(leastInterval) + " or more", Reference: "RFC 4028 4, 9",
		header: "Min-SE", value: seconds(leastInterval),
	}
}
