id: message-location
title: SIP MESSAGE from the UE with a location report
picks: {all: [{of: procedure, is: location-report}, {at: body/location-info/Report, present: true}]}
rows:
  - {at: Method, is: MESSAGE, basis: core, ref: TS 24.379 13.3.4.2}
  - {include: request}
  - {at: Request-URI, is: "${px_MCPTT_Server_A_URI}", why: that is the P-Asserted-Identity of the configuration, basis: core, ref: TS 24.379 13.3.4.2}
  - {include: report-addressing}
  - {at: Accept-Contact, present: true, expect: "*;+g.3gpp.mcptt;require;explicit", basis: core, ref: TS 24.379 13.3.4.2}
  - {at: Accept-Contact/+g.3gpp.mcptt, except: "FALSE", expect: "*;+g.3gpp.mcptt;require;explicit", basis: core, ref: TS 24.379 13.3.4.2}
  - {at: Accept-Contact/+g.3gpp.mcptt/require, present: true, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: Accept-Contact/+g.3gpp.mcptt/explicit, present: true, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body, present: true, expect: a location report, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info, present: true, expect: an application/vnd.3gpp.mcptt-location-info+xml part, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report, present: true, basis: core, ref: TS 24.379 13.3.4.2}
  - {include: lone-body}
  - {at: Content-Type, is: application/vnd.3gpp.mcptt-location-info+xml, if: location-alone, why: a single body is sent unwrapped, basis: core, ref: "TS 24.379 6.5, 13.3.4.2"}
  - {include: location-report}
---
id: report-addressing
title: Rows of a MESSAGE that reports to the participating function
values:
  implicit-from: the identity of the implicit registration set that is in From
rows:
  - {at: Route, route: ["${pcscf}", "${service-route|ss_scscf_uri}"], basis: core, ref: TS 24.229 5.1.2A.1.1}
  - {at: To/tag, present: false, why: the request is outside any dialog, basis: core, ref: RFC 3261 8.1.1.2}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.7.1-1}
  - {include: security-agreement}
  - {include: protected}
  - {include: body-packing}
---
# Neighbouring cells and MBMS areas are never demanded: there may be none.
id: location-report
title: Rows of a location report, on whichever request it comes
values:
  latest-request: the RequestId of the last location request
  answers-request: whether the report is meant for a location request
  fired-trigger: the trigger that has fired
  location-content: what a report was configured to hold
  emergency-location-content: what an emergency report was configured to hold
conditions:
  EMERGENCY-REPORT: {at: body/location-info/Report/@ReportType, is: Emergency}
  REQUESTED: {of: answers-request, is: true, default: false}
  # What the step did to cause the report.
  TRIGGERED: false
  SEVERAL-TRIGGERS: false
  TRIGGERS-RESET: false
  RIDING: false
  wants-cell:
    any:
      - all: [not EMERGENCY-REPORT, {of: location-content, has: ServingEcgi}]
      - all: [EMERGENCY-REPORT, {of: emergency-location-content, has: ServingEcgi}]
  wants-coordinates:
    any:
      - all: [not EMERGENCY-REPORT, {of: location-content, has: GeographicalCoordinate}]
      - all: [EMERGENCY-REPORT, {of: emergency-location-content, has: GeographicalCoordinate}]
  knows-cell: {of: pc_MCPTT_LocationCell, is: true}
  knows-coordinates: {of: pc_MCPTT_LocationCoordinates, is: true}
rows:
  # A client may argue that the trigger fired just before or after its request.
  - {at: body/location-info, present: true, if: RIDING, expect: a location report, why: a trigger fired as this request was sent, basis: unconfirmed, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/@ReportType, is: NonEmergency, if: not EMERGENCY-REPORT, why: the user is in no emergency, basis: unconfirmed, ref: TS 24.379 F.3.3}
  - {at: body/location-info/Report/@ReportID, is: "${latest-request}", if: REQUESTED, why: that was the RequestId, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/@ReportID, is: "${issued-requests}", optional: true, if: not REQUESTED and not EMERGENCY-REPORT, expect: "none, or the RequestId of a request", basis: unconfirmed, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/TriggerId, has: "${fired-trigger}", if: TRIGGERED, why: that trigger has fired, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/TriggerId, is: "${fired-trigger}", if: TRIGGERED and not SEVERAL-TRIGGERS, why: no other trigger has fired since the last report, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/TriggerId, except: "${fired-trigger}", optional: true, if: TRIGGERS-RESET, why: the last report reset all triggers, basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/TriggerId, is: "${issued-triggers}", optional: true, if: (SEVERAL-TRIGGERS or not TRIGGERED) and not EMERGENCY-REPORT, expect: "none, or the TriggerId of a configured trigger", basis: core, ref: TS 24.379 13.3.4.2}
  - {at: body/location-info/Report/CurrentLocation/CurrentServingEcgi, present: true, if: wants-cell and knows-cell, why: the configuration asks for ServingEcgi, basis: core, ref: "TS 24.379 6.2.9.1, 13.3.4.2"}
  - {at: body/location-info/Report/CurrentLocation/CurrentCoordinate, present: true, if: wants-coordinates and knows-coordinates, why: the configuration asks for GeographicalCoordinate, basis: core, ref: "TS 24.379 6.2.9.1, 13.3.4.2"}
