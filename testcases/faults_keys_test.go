package testcases_test

var (
	withCSK        = []string{"pc_csk=true"}
	withEncryption = []string{"pc_xml_encryption=true"}
	withSignatures = []string{"pc_xml_signatures=true"}
	withSRTP       = []string{"pc_srtp=true"}
	withSRTCP      = []string{"pc_srtcp=true"}
)

var keyCatches = []catch{
	{id: "5.1", purpose: 2, fault: "get-from-kms", step: "asks the KMS", path: "Method"},
	{id: "5.1", purpose: 2, fault: "omit-kms-bearer", step: "asks the KMS", path: "Authorization"},
	{id: "5.1", purpose: 3, fault: "no-csk", step: "service authorisation", path: "body/mikey", set: withCSK},
	{id: "5.1", purpose: 3, fault: "forge-mikey-signature", step: "service authorisation", path: "body/mikey", inconc: true, set: withCSK},
	{id: "5.1", purpose: 3, fault: "wrong-key-purpose", step: "service authorisation", path: "body/mikey", set: withCSK},
	{id: "5.1", purpose: 3, fault: "stale-mikey", step: "service authorisation", path: "body/mikey", warns: true, set: withCSK},
	{id: "5.1", purpose: 3, fault: "wrong-signing-key", step: "service authorisation", path: "body/signed", inconc: true, set: withSignatures},
	{id: "5.1", purpose: 3, fault: "wrong-encryption-key", step: "service authorisation", path: "body/mcptt-info/mcptt-access-token", inconc: true, set: withEncryption},
	{id: "5.1", purpose: 5, fault: "no-group-keys", step: "group's keys", path: "Method", set: []string{"pc_group_keys=true"}},
	{id: "5.6", purpose: 1, fault: "refuse-csk-download", step: "new CSK", path: "Status-Code"},
	{id: "5.6", purpose: 2, fault: "keep-replaced-csk", step: "INVITE", path: "body", warns: true},
	{id: "invite.group", fault: "xml-in-the-clear", step: "INVITE", path: "body/mcptt-info/mcptt-request-uri", warns: true, set: withEncryption},
	{id: "invite.group", fault: "invite-under-wrong-key", step: "INVITE", path: "body/mcptt-info/mcptt-request-uri", set: withEncryption},
	{id: "invite.group", fault: "unsigned-xml", step: "INVITE", path: "body/signed", set: withSignatures},
	{id: "invite.group", fault: "alter-signed-xml", step: "INVITE", path: "body/signed", set: withSignatures},
	{id: "invite.private", fault: "no-pck", step: "INVITE", path: "body/sdp/key-mgmt", set: []string{"pc_private_call_keys=true"}},
	{id: "invite.private", fault: "forge-mikey-signature", step: "INVITE", path: "body/sdp/key-mgmt", inconc: true, set: []string{"pc_private_call_keys=true"}},
	{id: "floor.implicit-request", fault: "speech-in-the-clear", path: "RTP", set: withSRTP},
	{id: "floor.implicit-request", fault: "omit-rollover-counter", path: "RTP", set: withSRTP},
	{id: "floor.implicit-request", fault: "forge-srtp", path: "RTP", inconc: true, set: withSRTP},
	{id: "floor.talk", fault: "truncated-speech", path: "RTP/payload", set: withSRTP},
	{id: "floor.implicit-request", fault: "floor-in-the-clear", path: "MCPT", set: withSRTCP},
	{id: "floor.implicit-request", fault: "forge-srtcp", path: "MCPT", inconc: true, set: withSRTCP},
}
