id: message-alert
title: SIP MESSAGE from the UE, raising or cancelling an emergency alert
picks: {of: procedure, is: alert}
values:
  implicit-from: the identity of the implicit registration set that is in From
  implicit-preferred: the identity of the implicit registration set that is in P-Preferred-Identity
conditions:
  CANCEL-ALERT: {at: body/mcptt-info/alert-ind, is: false}
  own-alert: {at: body/mcptt-info/originated-by, present: false}
  report-has-id:
    any: [{at: body/location-info/Report/TriggerId, present: true}, {at: body/location-info/Report/@ReportID, present: true}]
rows:
  - {include: alert-condition}
  - {at: Method, is: MESSAGE, basis: core, ref: TS 24.379 12.1.1.1}
  - {include: request}
  - {include: outside-dialog}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.7.1-1}
  - {at: To, is: "${px_MCPTT_Server_A_URI}", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.7.1-1}
  - {include: security-agreement}
  - {include: protected}
  - {include: accept-icsi}
  - {at: P-Preferred-Identity, has: "${implicit-preferred|px_MCPTT_User_A_ID}", optional: true, basis: unconfirmed, ref: TS 24.379 12.1.1.1}

  - {include: lone-body}
  - {at: Content-Type, is: application/vnd.3gpp.mcptt-info+xml, if: CANCEL-ALERT and not EMERGENCY-ALERT and info-alone, why: a single body is sent unwrapped, basis: core, ref: TS 24.379 6.5}
  - {include: body-packing}
  - {at: body, present: true, expect: an MCPTT-Info, basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/mcptt-info, matches: client-id, expect: an application/vnd.3gpp.mcptt-info+xml part, basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${target|any-group|px_MCPTT_Group_A_ID}", basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/mcptt-info/alert-ind, is: true, if: not CANCEL-ALERT, why: an alert is being raised, basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/mcptt-info/alert-ind, is: false, if: CANCEL-ALERT, why: the alert is being cancelled, basis: core, ref: TS 24.379 12.1.1.2}
  - {at: body/mcptt-info/alert-ind, is: "${alert}", basis: core, ref: TS 24.379 12.1.1}
  - {at: body/mcptt-info/mcptt-client-id, present: true, expect: the MCPTT client ID, if: not CANCEL-ALERT, basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/mcptt-info/mcptt-client-id, present: true, expect: the MCPTT client ID, if: CANCEL-ALERT and own-alert, basis: core, ref: TS 24.379 12.1.1.2}
  - {at: body/location-info/Report/@ReportType, is: Emergency, if: EMERGENCY-ALERT, why: the report goes with an emergency alert, basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/location-info, matches: 5.5.3.4.1-1, if: EMERGENCY-ALERT, expect: a location report, why: alert-ind is true in this MESSAGE, basis: core, ref: TS 24.379 12.1.1.1}
  - {at: body/location-info, present: false, if: CANCEL-ALERT and not EMERGENCY-ALERT and not report-has-id, why: the alert is being cancelled, basis: unconfirmed, ref: TS 24.379 12.1.1.2}
