# Rows of the table that hold sample values (From tag 1, UDP, port 4060, the literal Contact,
# two r-values, resource-lists without +xml) are judged by their intent.
id: 5.5.2.5.1-1
title: SIP INVITE from the UE
picks: {of: procedure, is: [call, pre-establishment, re-invite]}
values:
  implicit-from: the identity of the implicit registration set that is in From
  implicit-preferred: the identity of the implicit registration set that is in P-Preferred-Identity
conditions:
  # A media range names every type in it, unless its q is 0 (RFC 3261 20.1).
  accepts-any-application:
    any:
      - all: [{at: "Accept[=*/*]", present: true}, {not: {at: "Accept[=*/*]/q", is: 0}}]
      - all: [{at: "Accept[=application/*]", present: true}, {not: {at: "Accept[=application/*]/q", is: 0}}]
  priority-call: EMERGENCY-CALL or IMMPERIL-CALL
  priority-cancel: EMERGENCY-CANCEL or IMMPERIL-CANCEL
  several-bodies:
    all: [{at: body/sdp, present: true}, {at: body/mcptt-info, present: true}]
  # A report that answers a trigger or a request may ride on any SIP request (TS 24.379 13.3.4.2).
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

  - {at: Method, is: INVITE, basis: core, ref: RFC 3261 13.2.1}
  - {include: request}
  - {include: outside-dialog, if: not RE-INVITE}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", if: not RE-INVITE, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1}
  - {at: To, is: "${px_MCPTT_Server_A_URI}", if: not RE-INVITE, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1}
  - {include: next-in-dialog, if: RE-INVITE}

  - {at: Supported, has: timer, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; RFC 4028}
  - {at: Session-Expires, present: true, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; RFC 4028}
  - {at: Session-Expires, range: 90.., optional: true, if: not RE-INVITE, basis: core, ref: RFC 4028 4}
  - {at: Session-Expires/refresher, is: uac, optional: true, if: not RE-INVITE, basis: unconfirmed, ref: TS 24.379 10.1.1.2.1.1}
  - {at: P-Early-Media, has: inactive, expect: inactive, if: not RE-INVITE, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; RFC 5009}
  - {include: security-agreement}
  - {include: protected}

  - {include: mcptt-contact}
  - {at: Contact, count: 1, basis: core, ref: RFC 3261 8.1.1.8}
  - {at: Contact/uri/port, is: "${ue-port}", default: 5060, if: ipsec and not gruu and not foreign-contact, basis: core, ref: TS 24.229 5.1.2A.1.1}
  - {at: P-Access-Network-Info, present: true, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; RFC 7315}
  - {at: Accept, has: [application/sdp, application/vnd.3gpp.mcptt-info+xml], if: new-call and not accepts-any-application, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1}
  - {at: Accept, has: application/sdp, if: PRE-ESTABLISHED and not accepts-any-application, basis: table, ref: TS 36.579-1 Table 5.3.3.4-1}
  - {at: P-Preferred-Identity, has: "${implicit-preferred|px_MCPTT_User_A_ID}", if: not RE-INVITE, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; RFC 3325}
  - {include: accept-icsi, if: not RE-INVITE}
  - {include: accept-mcptt, if: not RE-INVITE}

  - {at: Answer-Mode, is: Auto, if: new-call and not MANUAL and not FORCED-AUTO, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; RFC 5373}
  - {at: Answer-Mode, is: Manual, if: new-call and MANUAL and not FORCED-AUTO, why: manual commencement was asked for, basis: core, ref: TS 24.379 11.1.1.2.1.1}
  - {at: Answer-Mode, present: false, if: new-call and FORCED-AUTO, why: Priv-Answer-Mode forces the answer, basis: core, ref: TS 24.379 11.1.1.2.1.1}
  - {at: Priv-Answer-Mode, is: Auto, if: FORCED-AUTO, why: a forced automatic answer was asked for, basis: core, ref: TS 24.379 11.1.1.2.1.1}
  - {at: Priv-Answer-Mode, present: false, if: not FORCED-AUTO, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.5.1-1}

  - {at: Resource-Priority, has: "${ss_priority_emergency}", if: EMERGENCY-CALL, why: this is an emergency call, basis: core, ref: TS 24.379 6.2.8.1.2; RFC 8101}
  - {at: Resource-Priority, has: "${ss_priority_imminent_peril}", if: IMMPERIL-CALL and not EMERGENCY-CALL, why: this is an imminent peril call, basis: core, ref: TS 24.379 6.2.8.1.12; RFC 8101}
  - {at: Resource-Priority, has: "${ss_priority_normal}", if: priority-cancel, why: the call returns to normal priority, basis: core, ref: "TS 24.379 6.2.8.1.2, 6.2.8.1.12"}
  - {at: Resource-Priority, has: "${ss_priority_normal}", optional: true, if: not priority-call and not priority-cancel, why: this is a normal call, basis: unconfirmed, ref: TS 24.379 6.2.8.1.15}
  - {at: Resource-Priority, count: 0..1, expect: one r-value; separate mcpttp and mcpttq values are the draft form, basis: unconfirmed, ref: TS 24.379 6.2.8.1.15; RFC 8101}

  - {at: body, present: true, expect: an SDP offer and an MCPTT-Info, if: not RE-INVITE, basis: core, ref: TS 24.379 10.1.1.2.1.1}
  - {at: body, present: true, expect: an SDP offer, if: RE-INVITE, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1}
  - {at: Content-Type, is: multipart/mixed, if: several-bodies, basis: core, ref: TS 24.379 6.5; RFC 5621}
  - {at: body/sdp, matches: 5.5.3.1.1-1, expect: an SDP offer, basis: core, ref: TS 24.379 6.2.1}
  - {at: body/sdp, first: true, basis: core, ref: TS 24.379 6.5}
  - {at: body/sdp, count: 0..1, expect: one SDP offer, basis: core, ref: RFC 3261 13.2.1}
  - {at: body/mcptt-info, present: true, expect: an application/vnd.3gpp.mcptt-info+xml part, if: new-call or priority-call or priority-cancel, basis: core, ref: TS 24.379 10.1.1.2.1.1}
  - {at: body/mcptt-info, count: 0..1, expect: one MCPTT-Info part, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1}
  - {at: body/mcptt-info, matches: 5.5.3.2.1-1, optional: true, basis: core, ref: TS 24.379 F.1}
  - {at: body/resource-lists, matches: 5.5.3.3.1-1, if: new-call and PRIVATE-CALL, expect: an application/resource-lists+xml part naming the callee, why: this is a private call, basis: core, ref: TS 24.379 11.1.1.2.1.1; RFC 5366}
  - {at: body/resource-lists, present: false, if: group-call, why: this is a group call, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.5.1-1}

  # The location rule: it follows alert-ind in this INVITE, never the kind of call.
  - {at: body/location-info, matches: 5.5.3.4.1-1, if: EMERGENCY-ALERT, expect: a location report, why: alert-ind is true in this INVITE, basis: core, ref: TS 24.379 6.2.8.1.1}
  - {at: body/location-info, count: 0..1, if: EMERGENCY-ALERT or report-solicited, expect: one location part, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.5.1-1}
  - {at: body/location-info, present: false, if: not EMERGENCY-ALERT and not report-has-id, expect: no location part, why: alert-ind is not true in this INVITE and the report has no TriggerId or ReportID, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; TS 24.379 13.3.4.2}
  - {at: body/location-info, present: false, if: not EMERGENCY-ALERT and report-has-id and not report-solicited, expect: no location part, why: alert-ind is not true in this INVITE and the network issued no such TriggerId or ReportID, basis: table, ref: TS 36.579-1 Table 5.5.2.5.1-1; TS 24.379 13.3.4.2}
