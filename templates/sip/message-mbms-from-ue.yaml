id: message-mbms-status
title: SIP MESSAGE from the UE with an MBMS listening status
picks: {all: [{of: procedure, is: mbms-report}, {at: body/mbms-usage-info/mbms-listening-status, present: true}]}
values:
  tmgi: the TMGI of the bearer
  announced-tmgis: which bearers were announced
  call-mapped: whether a call has just been moved to a bearer, or off it
fields:
  body/mbms-usage-info: mbms-listening-status mbms-suspension-status announcement version anyExt
  body/mbms-usage-info/mbms-listening-status: mbms-listening-status session-id general-purpose TMGI anyExt
conditions:
  LISTENING: {at: body/mbms-usage-info/mbms-listening-status/mbms-listening-status, is: listening}
  # The status is about a call's subchannel, and not the general purpose one.
  IN-SESSION:
    any:
      - {at: body/mbms-usage-info/mbms-listening-status/session-id, present: true}
      - all: [{at: body/mbms-usage-info/mbms-listening-status/general-purpose, present: false}, {of: call-mapped, is: true, default: false}]
rows:
  - {at: Method, is: MESSAGE, basis: core, ref: TS 24.379 14.3.3.2}
  - {include: request}
  - {at: Request-URI, is: "${ss_mbms_uri}", why: that is the P-Asserted-Identity of the announcement, basis: core, ref: TS 24.379 14.3.3.2}
  - {include: report-addressing}
  - {at: P-Preferred-Service, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", basis: core, ref: TS 24.379 14.3.3.2}
  - {include: accept-icsi}

  - {at: body, present: true, expect: an MBMS listening status, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mcptt-info, present: true, expect: an application/vnd.3gpp.mcptt-info+xml part, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_A}", basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info, present: true, expect: an application/vnd.3gpp.mcptt-mbms-usage-info+xml part, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status, present: true, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status/mbms-listening-status, is: listening, if: LISTENING, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status/mbms-listening-status, is: not-listening, if: not LISTENING, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status/session-id, present: true, if: IN-SESSION, expect: the MCPTT session identity, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status/general-purpose, is: true, if: LISTENING and not IN-SESSION, why: the status is about the general purpose subchannel, basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status/general-purpose, present: true, if: not LISTENING and not IN-SESSION, why: the status is about the general purpose subchannel, basis: unconfirmed, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/mbms-listening-status/TMGI, has: "${tmgi|announced-tmgis}", basis: core, ref: TS 24.379 14.3.3.2}
  - {at: body/mbms-usage-info/version, is: 1, basis: unconfirmed, ref: TS 24.379 F.2.3}
  - {include: location-report}
---
id: mbms-session-status
title: The session that an MBMS listening status is about
rows:
  - {at: body/mbms-usage-info/mbms-listening-status/session-id, is: "${call-identity}", optional: true, basis: core, ref: TS 24.379 14.3.3.2}
