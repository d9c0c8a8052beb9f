id: affiliation-subject
title: The MCPTT-Info that says whose affiliation a request is about
conditions:
  OWN: {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_A}"}
  USER-B: {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_B}"}
rows:
  - {at: body, present: true, expect: an MCPTT-Info, basis: core, ref: "TS 24.379 9.2.1.2, 9.2.1.3"}
  - {at: body/mcptt-info, present: true, expect: an application/vnd.3gpp.mcptt-info+xml part, basis: core, ref: "TS 24.379 9.2.1.2, 9.2.1.3"}
  - {at: body/mcptt-info/mcptt-request-uri, present: true, expect: the MCPTT ID of a user, basis: core, ref: "TS 24.379 9.2.1.2, 9.2.1.3"}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_A}", if: OWN, basis: core, ref: "TS 24.379 9.2.1.2, 9.2.1.3"}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_B}", if: USER-B, basis: core, ref: "TS 24.379 9.2.1.2, 9.2.1.3"}
---
id: publish-affiliation
title: SIP PUBLISH from the UE, changing affiliation
picks: {of: procedure, is: affiliation-publication}
values:
  implicit-from: the identity of the implicit registration set that is in From
  joined: the group being joined
  kept: another group that the user still wants
  left: the group being left
  used-p-id: the p-id of the PUBLISH before
conditions:
  LEAVE-ALL: {at: Expires, is: 0}
  REFRESH:
    all: [{at: SIP-If-Match, present: true}, {at: body, present: false}]
  JOINS: false
  KEEPS: false
  LEAVES: false
  AGAIN: {of: used-p-id, except: "", default: ""}
  changes: JOINS or KEEPS or not LEAVE-ALL and not REFRESH
rows:
  - {at: Method, is: PUBLISH, basis: core, ref: RFC 3903 4}
  - {include: request}
  - {include: not-to-user}
  - {include: outside-dialog}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.11-1}
  - {include: security-agreement}
  - {include: protected}
  - {at: Event, is: presence, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: Accept, has: application/pidf+xml, basis: table, ref: TS 36.579-1 Table 5.5.2.11-1}
  - {at: Expires, is: 4294967295, if: not LEAVE-ALL, why: a group is wanted, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: Expires, is: 0, if: LEAVE-ALL, why: no group is wanted any more, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: SIP-If-Match, is: "${etag}", optional: true, basis: core, ref: RFC 3903 4.1}

  - {include: body-packing}
  - {include: affiliation-subject, if: changes or not REFRESH}
  # RFC 3903 removes a publication without a body, and TS 24.379 wants the MCPTT-Info in every PUBLISH.
  - {at: body, present: true, expect: an MCPTT-Info, if: LEAVE-ALL, basis: unconfirmed, ref: TS 24.379 9.2.1.2; RFC 3903 4.5}
  - {at: body/pidf, present: true, expect: an application/pidf+xml part, if: changes, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/@entity, is: "${this:body/mcptt-info/mcptt-request-uri}", basis: core, ref: TS 24.379 9.3.1}
  - {at: body/pidf/tuple, present: true, if: changes, basis: core, ref: TS 24.379 9.3.1}
  - {at: body/pidf/tuple/@id, pattern: "(?i)urn:uuid:.+", expect: the MCPTT client ID, basis: unconfirmed, ref: TS 24.379 9.3.1}
  - {at: body/pidf/tuple/status/affiliation, present: true, expect: each group that is wanted, if: changes and not LEAVE-ALL, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/tuple/status/affiliation/@group, has: "${joined}", if: JOINS, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/tuple/status/affiliation/@group, has: "${kept}", if: KEEPS, why: the PIDF lists every group that is wanted, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/tuple/status/affiliation/@group, except: "${left}", if: LEAVES and not LEAVE-ALL, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/tuple/status/affiliation/@status, present: false, why: only the server sets it, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/tuple/status/affiliation/@expires, present: false, why: only the server sets it, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/p-id, except: "", expect: a unique value, if: changes, basis: core, ref: TS 24.379 9.2.1.2}
  - {at: body/pidf/p-id, except: "${used-p-id}", if: AGAIN, why: each PUBLISH has a new one, basis: core, ref: TS 24.379 9.2.1.2}
---
id: message-affiliation-command
title: SIP MESSAGE from the UE, asking another user to change affiliation
picks: {of: procedure, is: affiliation-command}
values:
  implicit-from: the identity of the implicit registration set that is in From
conditions:
  AFFILIATE: {at: body/affiliation-command/affiliate/group, present: true}
  DE-AFFILIATE: {at: body/affiliation-command/de-affiliate/group, present: true}
rows:
  - {at: Method, is: MESSAGE, basis: core, ref: TS 24.379 9.2.1.4}
  - {include: request}
  - {include: outside-dialog}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.7.1-1}
  - {include: security-agreement}
  - {include: protected}
  - {at: Accept-Contact/+g.3gpp.icsi-ref, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.7.1-1}
  - {include: body-packing}
  - {include: affiliation-subject}
  - {at: body/affiliation-command, present: true, expect: an application/vnd.3gpp.mcptt-affiliation-command+xml part, basis: core, ref: TS 24.379 9.2.1.4}
  - {at: body/affiliation-command/affiliate, present: true, if: AFFILIATE, basis: core, ref: TS 24.379 9.2.1.4}
  - {at: body/affiliation-command/affiliate/group, has: "${target}", if: AFFILIATE, basis: core, ref: TS 24.379 9.2.1.4}
  - {at: body/affiliation-command/de-affiliate, present: true, if: DE-AFFILIATE, basis: core, ref: TS 24.379 9.2.1.4}
  - {at: body/affiliation-command/de-affiliate/group, has: "${target}", if: DE-AFFILIATE, basis: core, ref: TS 24.379 9.2.1.4}
