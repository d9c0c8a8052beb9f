package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertText = Case("alert.text", "Text for the user", func(s *Sim) {
	const text = "Return to station 4"
	s.Preamble(Registered)

	By("the network sends a text; the client answers the MESSAGE and shows it")
	Taken(s, s.Send("MESSAGE", "send-text", Values{"text": {text}}))
	s.User.Sees(TextReceived, "TS 24.379 6.3.3.1.4; pc_MCPTT_TextMessage", Saying(text))
}).Covers("TS 24.379 6.3.2.2.7", "TS 24.379 6.3.3.1.4").Needs("pc_MCPTT_TextMessage")
