# v=0, and that the o, s, t and c lines are there, are checked for every message, with or without this table.
id: 5.5.3.1.1-1
title: SDP offer from the UE
within: body/sdp
conditions:
  amr-wb: {at: "body/sdp/audio/rtpmap[encoding=AMR-WB]", present: true}
  # A medium's own direction overrides the session's (RFC 4566 6).
  audio-has-direction:
    any:
      - {at: body/sdp/audio/sendrecv, present: true}
      - {at: body/sdp/audio/sendonly, present: true}
      - {at: body/sdp/audio/recvonly, present: true}
      - {at: body/sdp/audio/inactive, present: true}
rows:
  - {include: call-conditions}
  - {include: later-sdp, if: RE-INVITE}
  - {at: t, is: 0 0, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}

  - {at: audio, present: true, expect: an m=audio line, basis: core, ref: TS 24.379 6.2.1}
  - {at: "audio[1]", range: 1..65535, expect: a port from 1 to 65535, optional: true, if: not RE-INVITE, basis: core, ref: TS 24.379 6.2.1}
  - {at: audio/proto, is: [RTP/AVP, RTP/SAVP], basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: audio/i, has: speech, expect: i=speech, basis: core, ref: TS 24.379 6.2.1}
  - {at: "audio/b[=AS]", present: true, expect: a b=AS line, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: "audio/b[=RS]", present: true, expect: a b=RS line, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: "audio/b[=RR]", present: true, expect: a b=RR line, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: "audio/rtpmap[encoding=AMR-WB]", present: true, expect: an a=rtpmap line for AMR-WB/16000, basis: core, ref: TS 24.379 6.2.1}
  - {at: "audio/rtpmap[encoding=AMR-WB]/rate", is: 16000, basis: core, ref: RFC 4867 8.3}
  - {at: audio/format, has: "${this:body/sdp/audio/rtpmap[encoding=AMR-WB]}", expect: AMR-WB's payload type in the m=audio line, if: amr-wb, basis: core, ref: RFC 4566 5.14}
  - {at: "audio/fmtp[encoding=AMR-WB]", present: true, expect: an a=fmtp line for AMR-WB, if: amr-wb, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: "audio/fmtp[encoding=AMR-WB]/mode-change-capability", has: 2, if: amr-wb, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: "audio/fmtp[encoding=AMR-WB]/max-red", has: 0, if: amr-wb, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: audio/ptime, is: 20, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: audio/maxptime, is: 240, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: audio/recvonly, present: false, if: new-call, why: the caller is to talk and to listen, basis: unconfirmed, ref: TS 24.379 6.2.1; RFC 3264 5.1}
  - {at: audio/inactive, present: false, if: new-call, why: the caller is to talk and to listen, basis: unconfirmed, ref: TS 24.379 6.2.1; RFC 3264 5.1}
  - {at: recvonly, present: false, if: new-call and not audio-has-direction, why: the caller is to talk and to listen, basis: unconfirmed, ref: TS 24.379 6.2.1; RFC 3264 5.1}
  - {at: inactive, present: false, if: new-call and not audio-has-direction, why: the caller is to talk and to listen, basis: unconfirmed, ref: TS 24.379 6.2.1; RFC 3264 5.1}
  - {at: audio/candidate, present: true, if: PRE-ESTABLISHED, basis: table, ref: TS 36.579-1 Table 5.5.3.1.1-1}

  - {at: application, present: true, expect: an m=application line for floor control, if: not WITHOUT-FLOORCONTROL, basis: core, ref: TS 24.379 6.2.1}
  - {at: application, present: false, expect: no m=application line, why: the call is without floor control, if: WITHOUT-FLOORCONTROL and not RE-INVITE, basis: table, ref: TS 36.579-1 5.5.3.1.0}
  - {include: floor-control-offer, if: not WITHOUT-FLOORCONTROL}
---
id: floor-control-offer
title: The floor control medium of an SDP offer
within: body/sdp
conditions:
  can-queue: {of: pc_MCPTT_FloorRequestQueueing, is: true}
rows:
  - {include: call-conditions}
  - {at: "application[1]", range: 1..65535, expect: a port from 1 to 65535, optional: true, if: not RE-INVITE, basis: core, ref: TS 24.379 6.2.1}
  - {at: application/proto, pattern: "(?i)udp", expect: udp, basis: core, ref: TS 24.380 4.3.3.1}
  - {at: application/format, pattern: "(?i)MCPTT", expect: MCPTT, basis: core, ref: TS 24.380 4.3.3.1}
  - {at: application/fmtp, pattern: "(?i)MCPTT", expect: "an a=fmtp:MCPTT line", basis: table, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: application/fmtp/mc_queueing, present: true, if: can-queue, why: pc_MCPTT_FloorRequestQueueing is true, basis: core, ref: TS 24.380 14.2.2}
  - {at: application/fmtp/mc_priority, present: true, basis: table, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: application/fmtp/mc_priority, range: 1..255, optional: true, basis: core, ref: TS 24.380 12.1.2.2}
  - {at: application/fmtp/mc_granted, present: true, if: new-call, basis: table, ref: TS 36.579-1 Table 5.5.3.1.1-1}
  - {at: application/candidate, present: true, if: PRE-ESTABLISHED, basis: table, ref: TS 36.579-1 Table 5.5.3.1.1-1}
