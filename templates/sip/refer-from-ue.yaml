# These tables were not read. Their rows come from the core specifications and from other implementations' accounts.
id: refer-on-session
title: Rows of every REFER on a pre-established session
values:
  session-identity: the identity of the pre-established session
  session-call-id: the Call-ID of the pre-established session
  session-tags: the tags of the pre-established session
  call-identity: the identity of the call on the pre-established session
fields:
  /: referred
  referred: method Accept-Contact Answer-Mode Priv-Answer-Mode Resource-Priority Content-Type
  Target-Dialog: local-tag remote-tag
conditions:
  refers: {all: [{at: Method, is: REFER}, {at: Refer-To, present: true}]}
  tagged: {at: To/tag, present: true}
rows:
  - {at: Method, is: REFER, basis: core, ref: RFC 3515 2.4.1}
  - {include: request}
  - {at: Request-URI, is: "${session-identity}", basis: core, ref: "TS 24.379 6.2.4.2, 10.1.1.2.2.1"}
  - {at: Route, route: ["${pcscf}", "${service-route|ss_scscf_uri}"], if: not tagged, basis: core, ref: TS 24.229 5.1.2A.1.1}
  - {at: To/tag, present: false, why: the REFER is sent outside the session's dialog, basis: unconfirmed, ref: "TS 24.379 6.2.4.2, 10.1.1.2.2.1"}
  - {include: security-agreement}
  - {include: protected}
  - {at: Refer-To, count: 1, basis: core, ref: RFC 3515 2.4.1}
  - {at: Refer-Sub, is: "false", basis: core, ref: "TS 24.379 6.2.4.2, 10.1.1.2.2.1; RFC 4488"}
  - {at: Supported, has: norefersub, basis: table, ref: TS 36.579-1 Table 5.5.2.12-1; RFC 4488}
  - {at: Target-Dialog, is: "${session-call-id}", basis: core, ref: "TS 24.379 6.2.4.2, 10.1.1.2.2.1; RFC 4538"}
  # Implementations differ on whose tag is the local one.
  - {at: Target-Dialog/local-tag, is: "${session-tags}", basis: core, ref: RFC 4538 3}
  - {at: Target-Dialog/remote-tag, is: "${session-tags}", basis: core, ref: RFC 4538 3}
---
id: refer-leave-from-ue
title: SIP REFER from the UE that leaves a call and keeps the pre-established session
picks: {of: procedure, is: referred-leave}
rows:
  - {include: refer-on-session}
  - {at: referred, is: "${call-identity}", if: refers, basis: core, ref: TS 24.379 6.2.4.2}
  - {at: referred/method, is: BYE, basis: core, ref: TS 24.379 6.2.4.2}
---
id: 5.5.2.12-1
title: SIP REFER from the UE that starts a call on a pre-established session
picks: {of: procedure, is: referred-call}
conditions:
  MANUAL: {at: referred/Answer-Mode, is: Manual}
  FORCED-AUTO: {at: referred/Priv-Answer-Mode, is: Auto}
  WITHOUT-FLOORCONTROL: {at: body/sdp/application/fmtp/mc_no_floor_ctrl, present: true}
  RE-INVITE: false
  listed: {at: Refer-To/uri/scheme, is: cid}
  readable: {at: referred, except: ""}
  priority-embedded: {at: referred/Resource-Priority, present: true}
  report-has-id:
    all:
      - {at: body/location-info/Report, present: true}
      - any:
          - {at: body/location-info/Report/TriggerId, except: ""}
          - {at: body/location-info/Report/@ReportID, except: ""}
  report-solicited:
    any:
      - {at: body/location-info/Report/TriggerId, has: "${issued-triggers}"}
      - {at: body/location-info/Report/@ReportID, has: "${issued-requests}"}
rows:
  - {include: call-conditions}
  - {include: alert-condition}
  - {include: refer-on-session}
  - {at: P-Preferred-Service, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", basis: core, ref: TS 24.379 10.1.1.2.2.1}
  - {at: Refer-To/uri/scheme, is: cid, expect: a cid URL of a resource list, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.12-1; RFC 5368}
  - {at: Require, has: multiple-refer, if: listed, basis: table, ref: TS 36.579-1 Table 5.5.2.12-1; RFC 5368 4}

  - {at: referred, is: "${target|any-group|px_MCPTT_Group_A_ID}", if: refers and not PRIVATE-CALL, basis: core, ref: TS 24.379 10.1.1.2.2.1}
  - {at: referred, is: "${target|any-callee|px_MCPTT_ID_User_B}", if: refers and PRIVATE-CALL, basis: core, ref: TS 24.379 11.1.1.2.2.1}
  - {at: referred/method, is: INVITE, optional: true, basis: core, ref: RFC 3515 2.1}
  - {at: referred/Accept-Contact, present: true, expect: "MCPTT's feature tags, embedded in the URI", basis: table, ref: TS 36.579-1 Table 5.5.2.12-2}
  - {at: referred/Accept-Contact/+g.3gpp.mcptt, except: "FALSE", expect: "*;+g.3gpp.mcptt;require;explicit", basis: table, ref: TS 36.579-1 Table 5.5.2.12-2}
  - {at: referred/Accept-Contact/+g.3gpp.icsi-ref, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", basis: table, ref: TS 36.579-1 Table 5.5.2.12-2}
  # TS 24.379 11.1.1.2.2.1 spells the value Automatic, and RFC 5373 Auto.
  - {at: referred/Answer-Mode, is: [Auto, Automatic], if: PRIVATE-CALL and not MANUAL and not FORCED-AUTO, basis: table, ref: TS 36.579-1 Table 5.5.2.12-2}
  - {at: referred/Answer-Mode, is: Manual, if: PRIVATE-CALL and MANUAL, why: manual commencement was asked for, basis: core, ref: TS 24.379 11.1.1.2.2.1}
  - {at: referred/Priv-Answer-Mode, is: Auto, if: FORCED-AUTO, why: a forced automatic answer was asked for, basis: core, ref: TS 24.379 11.1.1.2.2.1}

  - {at: Resource-Priority, has: "${ss_priority_emergency}", if: EMERGENCY-CALL and not priority-embedded, why: this is an emergency call, basis: core, ref: TS 24.379 6.2.8.1.2}
  - {at: referred/Resource-Priority, has: "${ss_priority_emergency}", if: EMERGENCY-CALL and priority-embedded, why: this is an emergency call, basis: core, ref: TS 24.379 6.2.8.1.2}
  - {at: Resource-Priority, has: "${ss_priority_imminent_peril}", if: IMMPERIL-CALL and not EMERGENCY-CALL and not priority-embedded, why: this is an imminent peril call, basis: core, ref: TS 24.379 6.2.8.1.12}
  - {at: referred/Resource-Priority, has: "${ss_priority_imminent_peril}", if: IMMPERIL-CALL and not EMERGENCY-CALL and priority-embedded, why: this is an imminent peril call, basis: core, ref: TS 24.379 6.2.8.1.12}

  - {at: body, present: true, expect: an MCPTT-Info embedded in the URI, if: readable, basis: core, ref: TS 24.379 10.1.1.2.2.1}
  - {at: body/mcptt-info, matches: mcptt-info-in-refer, expect: an MCPTT-Info embedded in the URI, if: readable, basis: core, ref: TS 24.379 10.1.1.2.2.1}
  - {at: body/sdp/audio, present: true, expect: an m=audio line, basis: core, ref: TS 24.379 6.2.1}
  - {at: body/sdp/application/fmtp/mc_implicit_request, present: false, if: WITHOUT-FLOORCONTROL, why: the call is without floor control, basis: core, ref: TS 24.379 11.1.2.2}
  - {at: body/sdp/application/fmtp/mc_no_floor_ctrl, present: true, if: WITHOUT-FLOORCONTROL, why: the call is without floor control, basis: unconfirmed, ref: TS 24.379 11.1.2.2}
  - {at: body/sdp/application/fmtp/mc_no_floor_ctrl, present: false, if: not WITHOUT-FLOORCONTROL, why: the call has floor control, basis: core, ref: TS 24.379 11.1.2.2}

  # The location rule, as in an INVITE. The report may be embedded, or a part of the REFER itself.
  - {at: body/location-info, matches: 5.5.3.4.1-1, if: EMERGENCY-ALERT, expect: a location report, why: alert-ind is true in this REFER, basis: core, ref: TS 24.379 6.2.8.1.1}
  - {at: body/location-info, present: false, if: readable and not EMERGENCY-ALERT and not report-has-id, expect: no location part, why: alert-ind is not true in this REFER and the report has no TriggerId or ReportID, basis: table, ref: TS 36.579-1 Table 5.5.2.12-1; TS 24.379 13.3.4.2}
  - {at: body/location-info, present: false, if: readable and not EMERGENCY-ALERT and report-has-id and not report-solicited, expect: no location part, why: alert-ind is not true in this REFER and the network issued no such TriggerId or ReportID, basis: table, ref: TS 36.579-1 Table 5.5.2.12-1; TS 24.379 13.3.4.2}
---
id: mcptt-info-in-refer
title: MCPTT-Info embedded in a REFER from the UE
modifies: 5.5.3.2.1-1
within: body/mcptt-info
rows:
  - {at: mcptt-request-uri, is: "${this:referred}", optional: true, basis: unconfirmed, ref: TS 24.379 10.1.1.2.2.1}
  - {at: mcptt-client-id, present: true, expect: the MCPTT client ID, if: group-call, basis: unconfirmed, ref: TS 24.379 10.1.1.2.2.1}
---
id: accepting-acknowledge
title: Acknowledge from the UE that accepts a Connect or a Disconnect
picks: {all: [{at: MCPC, is: Acknowledge}, {of: disconnected, is: true, default: false}]}
values:
  disconnected: whether the message can only answer a Disconnect
modifies: acknowledge-from-ue
rows:
  - {at: MCPC/Reason-Code, is: 0, expect: "0, accepted", basis: core, ref: "TS 24.380 8.3.6, 9.2.2"}
