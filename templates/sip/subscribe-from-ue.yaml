id: subscribe-to-server
title: Rows of every SUBSCRIBE to the participating function
values:
  implicit-from: the identity of the implicit registration set that is in From
conditions:
  IN-DIALOG: {at: To/tag, present: true}
  # A fetch, or in a dialog the end of the subscription.
  EXPIRES-0: {at: Expires, is: 0}
rows:
  - {at: Method, is: SUBSCRIBE, basis: core, ref: RFC 6665 4.1.2}
  - {include: request}
  - {include: not-to-user, if: not IN-DIALOG}
  - {include: outside-dialog, if: not IN-DIALOG}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", if: not IN-DIALOG, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.14-1}
  - {at: To/tag, present: true, if: IN-DIALOG, why: the request belongs in the subscription's dialog, basis: core, ref: "RFC 6665 4.1.2.2, 4.1.2.3"}
  - {include: inside-dialog, if: IN-DIALOG}
  - {at: CSeq, above: "${previous:CSeq}", if: IN-DIALOG, basis: core, ref: RFC 3261 12.2.1.1}
  - {include: security-agreement}
  - {include: protected}
  - {include: body-packing}
  - {at: Contact, present: true, if: not IN-DIALOG, basis: core, ref: RFC 3261 8.1.1.8}
  - {at: Expires, is: 0, if: EXPIRES-0, why: no lasting subscription is wanted, basis: core, ref: "RFC 6665 4.1.2.3, 4.4.3"}
  - {at: Expires, except: 0, optional: true, if: not EXPIRES-0, why: a lasting subscription is wanted, basis: core, ref: RFC 6665 4.1.2.1}
---
id: subscribe-affiliation
title: SIP SUBSCRIBE from the UE, to affiliation status
picks: {of: procedure, is: affiliation-subscription}
rows:
  - {include: subscribe-to-server}
  - {at: Event, is: presence, basis: core, ref: TS 24.379 9.2.1.3}
  - {at: Expires, is: 4294967295, if: not EXPIRES-0, basis: core, ref: TS 24.379 9.2.1.3}
  - {at: Accept, has: application/pidf+xml, if: not IN-DIALOG, basis: core, ref: TS 24.379 9.2.1.3}
  - {at: Accept, has: application/pidf+xml, if: IN-DIALOG, basis: unconfirmed, ref: TS 24.379 9.2.1.3}
  - {include: affiliation-subject, if: not IN-DIALOG}
  # Clients differ on whether the filter is required.
  - {at: body/simple-filter, present: true, expect: a filter on the client's own tuple, if: OWN and not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 9.2.1.3}
---
id: subscribe-settings
title: SIP SUBSCRIBE from the UE, to its service settings
picks: {of: procedure, is: settings-subscription}
rows:
  - {include: subscribe-to-server}
  - {at: Event, is: poc-settings, basis: core, ref: TS 24.379 7.2.4}
  - {at: Expires, is: 4294967295, if: not EXPIRES-0, basis: unconfirmed, ref: TS 24.379 7.2.4}
  - {at: Accept, has: application/poc-settings+xml, basis: unconfirmed, ref: TS 24.379 7.2.4}
  - {at: body, present: true, expect: an MCPTT-Info, if: not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 7.2.4}
  - {at: body/mcptt-info, present: true, if: not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 7.2.4}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_A}", if: not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 7.2.4}
---
# Clause 10.1.3.2 was read as far as its third step.
id: subscribe-conference
title: SIP SUBSCRIBE from the UE, to the conference events of a group call
modifies: subscribe-to-server
picks: {of: procedure, is: conference-subscription}
values:
  call-identity: the MCPTT session identity of the call
rows:
  - {at: Request-URI, is: "${call-identity}", if: not IN-DIALOG, why: that is the MCPTT session identity, basis: core, ref: TS 24.379 10.1.3.2}
  - {at: Request-URI, is: "${remote-target|answer:Contact}", if: IN-DIALOG, basis: core, ref: RFC 3261 12.2.1.1}
  - {at: Event, is: conference, basis: core, ref: RFC 4575 3.1}
  - {at: Expires, is: 4294967295, if: not EXPIRES-0, basis: core, ref: TS 24.379 10.1.3.2; TS 36.579-2 6.1.3.1}
  - {at: Expires, is: 0, if: EXPIRES-0, why: no lasting subscription is wanted, basis: core, ref: "RFC 6665 4.1.2.3, 4.4.3"}
  - {at: Accept, has: application/conference-info+xml, if: not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 10.1.3.2}
  - {at: body/mcptt-info, present: true, if: not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 10.1.3.2}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_Group_A_ID}", if: not IN-DIALOG, basis: unconfirmed, ref: TS 24.379 10.1.3.2}
