id: call-conditions
title: The kinds of call, as an INVITE shows them
values:
  group-type: the type that the PIXIT gives the group
  call-priority: the priority that the call has had so far
conditions:
  EMERGENCY-CALL: {at: body/mcptt-info/emergency-ind, is: true}
  IMMPERIL-CALL: {at: body/mcptt-info/imminentperil-ind, is: true}
  PRIVATE-CALL: {of: call-type, except: [prearranged, chat]}
  CHAT-GROUP-CALL: {any: [{of: call-type, is: chat}, {of: group-type, is: chat, default: none}]}
  BROADCAST-CALL: {at: body/mcptt-info/broadcast-ind, is: true}
  MANUAL: {at: Answer-Mode, is: Manual}
  FORCED-AUTO: {at: Priv-Answer-Mode, is: Auto}
  RE-INVITE: {at: To/tag, present: true}
  # A false indicator alone does not show that there was anything to cancel.
  EMERGENCY-CANCEL:
    all: [{of: call-priority, is: emergency, default: none}, {at: body/mcptt-info/emergency-ind, is: false}, not IMMPERIL-CALL]
  IMMPERIL-CANCEL:
    all: [{of: call-priority, is: imminent-peril, default: none}, {at: body/mcptt-info/imminentperil-ind, is: false}, not EMERGENCY-CALL]
  PRE-ESTABLISHED: {of: procedure, is: pre-establishment}
  WITHOUT-FLOORCONTROL:
    all:
      - PRIVATE-CALL or RE-INVITE
      - {at: body/sdp, present: true}
      - {at: body/sdp/application, present: false}
  new-call: not RE-INVITE and not PRE-ESTABLISHED
  group-call: new-call and not PRIVATE-CALL
  FIRST-TO-ANSWER: {of: call-type, is: first-to-answer}
---
id: alert-condition
title: Whether the message raises an emergency alert
conditions:
  # Always taken from the message. Forcing it says what the user asked for.
  EMERGENCY-ALERT: {at: body/mcptt-info/alert-ind, is: true, asks: alert}
  alert-asked: {of: alert, is: true}
---
id: access-conditions
title: How the UE reaches the network
conditions:
  udp: {at: "Via[1]/transport", is: UDP}
  stream: {at: "Via[1]/transport", is: [TCP, TLS]}
  # Under TLS, the agreement is the client's choice.
  sec-agree: {any: [ipsec, tls and tls-agreed]}
  tls: {of: ss_security, is: tls}
  tls-agreed:
    any:
      - {at: "Security-Client[=tls]", present: true}
      - {of: "challenge:Security-Server", is: tls, default: none}
  ipsec: {of: ss_security, is: [sec-agree, ipsec]}
  foreign-contact: {at: Contact/uri/scheme, except: [sip, sips]}
  gruu: {at: Contact/uri/gr, present: true}
